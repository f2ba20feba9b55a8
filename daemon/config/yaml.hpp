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

// Applies KEY=VALUE below `node`. KEY has dots between its levels; an empty VALUE removes it.
void override_setting(SettingNode& node, const std::string& assignment);

}  // namespace regroup
