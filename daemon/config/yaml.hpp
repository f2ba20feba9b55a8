#pragma once

#include <cstddef>
#include <string>

#include "connectors/base/settings.hpp"

namespace regroup {

inline constexpr std::size_t most_yaml_bytes = std::size_t{4} << 20U;
inline constexpr std::size_t most_yaml_depth = 32;
inline constexpr std::size_t most_aliased_values = 200'000;

// Parses one YAML document, with its aliases and merge keys expanded. `file` names it in errors,
// which never quote the text. Throws InputError.
[[nodiscard]] SettingNode parse_yaml(const std::string& text, const std::string& file);

// Files that are read together share the limit on aliases.
struct YamlBatch {
  int file = 0;  // For SettingNode::file.
  std::size_t aliased = 0;
};
[[nodiscard]] SettingNode parse_yaml(const std::string& text, const std::string& file,
                                     YamlBatch& batch);

// Adds what `node` lacks, map by map. A key without a value in `node` drops the default. Returns
// how many values it added.
std::size_t apply_defaults(SettingNode& node, const SettingNode& defaults);

// Applies KEY=VALUE below `node`. KEY has dots between its levels; an empty VALUE removes it.
void override_setting(SettingNode& node, const std::string& assignment);

}  // namespace regroup
