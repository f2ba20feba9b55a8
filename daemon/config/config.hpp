#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "connectors/channels/channel.hpp"
#include "daemon/config/project.hpp"

namespace regroup {

struct Listen {
  std::string host;
  int port = 0;
  std::string access_token;  // Empty: none is asked for.

  bool operator==(const Listen&) const = default;
};

// The whole configuration file. Immutable once loaded, so safe from any thread.
struct Config {
  std::filesystem::path file;
  std::filesystem::path database;
  Seconds poll_interval = std::chrono::minutes{5};
  std::optional<Listen> listen;
  std::string public_url;
  std::map<std::string, Channel> channels;
  std::vector<Project> projects;

  // Throws InputError, with the names that there are.
  [[nodiscard]] const Project& project(const std::string& name) const;
};

// For a project or a channel.
[[nodiscard]] bool is_usable_name(const std::string& name);

struct LoadOptions {
  // For the commands that act on it: resolves secrets, and refuses models that can never alert.
  bool for_service = false;
  std::string project;                 // If there is one of this name, no other is read.
  std::vector<std::string> overrides;  // KEY=VALUE, within that project.
};

// Throws InputError, naming the file, the line, the cause and the remedy.
[[nodiscard]] Config load_config(const std::filesystem::path& file,
                                 const LoadOptions& options = {});

// `given` if it is not empty, else $REGROUP_CONFIG, ./regroup.yaml or /etc/regroup/regroup.yaml.
[[nodiscard]] std::filesystem::path find_config(const std::string& given);

}  // namespace regroup
