#pragma once

#include <string>
#include <vector>

#include "daemon/config/mistakes.hpp"

namespace regroup {

// The main file, with the projects and channels of the files that it includes.
struct ConfigTree {
  SettingNode root;
  SettingsFile files;
  std::string version;  // Changes with the text of any of the files.
  std::vector<std::string> warnings;
};

// `text` is that of `file`. The limits of size hold for all files together.
[[nodiscard]] ConfigTree read_config_tree(const std::string& text,
                                          const std::filesystem::path& file,
                                          const Mistakes& mistakes);

// The value of `key` in `map`, or null.
[[nodiscard]] SettingNode* find_entry(SettingNode& map, std::string_view key);

}  // namespace regroup
