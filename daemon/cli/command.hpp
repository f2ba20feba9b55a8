#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/base/json.hpp"
#include "daemon/config/config.hpp"
#include "daemon/environment.hpp"

namespace regroup {

// What a command was called with. A value that cannot be read throws InputError.
struct Invocation {
  const Environment& environment;
  std::map<std::string, std::vector<std::string>, std::less<>> values;

  [[nodiscard]] bool has(std::string_view name) const { return values.contains(name); }
  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  // Empty if absent.
  [[nodiscard]] std::string text(std::string_view name) const;
  // All values, split at commas.
  [[nodiscard]] std::vector<std::string> list(std::string_view name) const;
  [[nodiscard]] std::string choice(std::string_view name,
                                   const std::vector<std::string>& options) const;
  [[nodiscard]] std::optional<int> count(std::string_view name, int most) const;
  [[nodiscard]] std::optional<Seconds> duration(std::string_view name,
                                                const DayLengths& lengths) const;
  // A date, a time, or a duration before now.
  [[nodiscard]] std::optional<Instant> time(std::string_view name, const TimeZone& zone) const;
  [[nodiscard]] std::optional<TimeZone> zone(std::string_view name) const;
  [[noreturn]] void fail(std::string_view name, std::string_view problem) const;

  // Throws if `option` names the database or the configuration file.
  void protect_own_files(std::string_view option, const Config& config) const;

  // Loads the configuration, and applies --set and then `more` to PROJECT.
  [[nodiscard]] Config load(const std::vector<std::string>& more = {}) const;
  [[nodiscard]] const Project& project(const Config& config) const {
    return config.project(text("PROJECT"));
  }

  // These print the JSON and return true if --json was given.
  [[nodiscard]] bool printed_json(const std::string& json_text) const;
  [[nodiscard]] bool printed_receipt(const Json& json) const;
};

struct Option {
  enum class Use { optional, required, repeated };

  std::string_view name;   // "--name", or "NAME" for a positional one.
  std::string_view value;  // What a named option takes; empty for a flag.
  std::string_view help;
  Use use = Use::optional;

  [[nodiscard]] bool is_named() const { return name.starts_with('-'); }
  [[nodiscard]] bool is_flag() const { return is_named() && value.empty(); }
};

struct Command {
  std::string_view group;  // Its heading in the help.
  std::string_view name;
  std::string_view summary;
  std::string_view example;
  int (*run)(const Invocation&);
  std::vector<Option> options;
};

// The one list from which the parser, the help, the man page and the completion are made.
[[nodiscard]] const std::vector<Command>& commands();
[[nodiscard]] const std::vector<Option>& global_options();

}  // namespace regroup
