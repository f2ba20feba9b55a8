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
  std::string access_token;     // If empty, the pages need no token.
  bool asks_for_token = false;  // Known even where secrets are not read.

  bool operator==(const Listen&) const = default;
};

// The whole configuration file. Immutable once loaded, so safe from any thread.
struct Config {
  std::filesystem::path file;
  std::string version;  // Changes with the text of that file, or of an included one.
  std::vector<std::string> warnings;
  std::filesystem::path database;
  Seconds poll_interval = std::chrono::minutes{5};
  std::optional<Listen> listen;
  std::string public_url;
  bool answer_links = false;
  std::string answer_key;  // Signs answer links. The service sets it if they are enabled.
  std::map<std::string, Channel> channels;
  std::vector<Project> projects;

  // By its name or a former one. Null if there is none.
  [[nodiscard]] const Project* find_project(const std::string& name) const;
  // Throws InputError, which lists the existing projects.
  [[nodiscard]] const Project& project(const std::string& name) const;
};

// For a project or a channel.
[[nodiscard]] bool is_usable_name(const std::string& name);

struct LoadOptions {
  // For commands that run the service: resolves secrets, and refuses models that can never alert.
  bool for_service = false;
  std::string project;                 // If this project exists, no other is read.
  std::vector<std::string> overrides;  // KEY=VALUE, within that project.
  bool without_secrets = false;        // Even for the service.
  // If set, mistakes are collected here where possible, and the result is then incomplete.
  std::vector<std::string>* mistakes = nullptr;
};

// Throws InputError, naming the file, the line, the cause and the remedy.
[[nodiscard]] Config load_config(const std::filesystem::path& file,
                                 const LoadOptions& options = {});
// The same for a text that is at hand. `file` names it in errors, and is not read.
[[nodiscard]] Config parse_config(const std::string& text, const std::filesystem::path& file,
                                  const LoadOptions& options);

// `given` if it is not empty, else $REGROUP_CONFIG, ./regroup.yaml or /etc/regroup/regroup.yaml.
[[nodiscard]] std::filesystem::path find_config(const std::string& given);

}  // namespace regroup
