#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/base/duration.hpp"
#include "connectors/base/errors.hpp"
#include "connectors/base/secret.hpp"

namespace regroup {

// One value of the configuration, free of the file's syntax.
struct SettingNode {
  enum class Kind { empty, scalar, list, map };

  Kind kind = Kind::empty;
  std::string key;
  std::string scalar;
  int line = 0;  // Zero for a value from the command line.
  int file = 0;  // Zero for the main file, and from one on for the included files.
  std::vector<SettingNode> children;
  mutable std::vector<std::string> asked;  // The keys that readers have looked up here.
  // A value with a mistake is set aside, so that a second reading passes over it and finds the
  // next.
  mutable bool set_aside = false;
};

class SettingError : public InputError {
 public:
  SettingError(const std::string& message, const SettingNode* node)
      : InputError(message), culprit(node) {}

  const SettingNode* culprit;  // For a key that is absent, the map that lacks it.
};

struct SettingsFile {
  std::filesystem::path path;
  // Commands that contact no server run without the secrets, which their user may not hold.
  bool resolve_secrets = true;
  std::vector<std::filesystem::path> included;

  // "teams/pay.yaml:12"
  [[nodiscard]] std::string place_of(const SettingNode& node) const;
};

// Reads typed values from a place in the configuration, which need not exist. Whatever is wrong
// throws an InputError with the file, the line, the cause and the remedy. A view: the nodes and the
// file must outlive it.
class Settings {
 public:
  Settings(const SettingNode& root, const SettingsFile& file);

  [[nodiscard]] Settings operator[](std::string_view key) const;
  // Like operator[], but the key must be there. `example` is a value for the error's remedy.
  [[nodiscard]] Settings required(std::string_view key, std::string_view example) const;
  // Whether the key is written, with a value or without.
  explicit operator bool() const { return node_ != nullptr; }
  [[nodiscard]] bool is_map() const;
  [[nodiscard]] const std::string& key() const { return node_->key; }

  // The same place with nothing written there, so that every key below it is absent.
  [[nodiscard]] Settings without_value() const { return child(nullptr, name_); }

  // A list's items; a single value counts as a list of one.
  [[nodiscard]] std::vector<Settings> items() const;
  // A map whose keys are the user's own names.
  [[nodiscard]] std::vector<Settings> entries() const;

  // These getters return nullopt or an empty list if the key is absent.
  [[nodiscard]] std::optional<std::string> text() const;
  [[nodiscard]] std::vector<std::string> texts() const;
  [[nodiscard]] std::optional<std::string> choice(const std::vector<std::string>& options) const;
  [[nodiscard]] std::optional<bool> flag() const;
  [[nodiscard]] std::optional<double> number(double least, double most) const;
  [[nodiscard]] std::optional<int> integer(int least, int most) const;
  [[nodiscard]] std::optional<Seconds> duration(const DayLengths& lengths = {}) const;
  [[nodiscard]] std::optional<Seconds> positive_duration(const DayLengths& lengths = {}) const;
  // Relative to the configuration file.
  [[nodiscard]] std::optional<std::filesystem::path> path() const;
  // A string, {env: NAME}, {file: PATH} or {credential: NAME}. Errors never quote it.
  // Empty if the file does not resolve secrets.
  [[nodiscard]] std::optional<std::string> secret() const;
  // Like secret(), but the value may have several lines.
  [[nodiscard]] std::optional<std::string> long_secret() const;
  // Like secret(), but a secret from a file is read again when it is used.
  [[nodiscard]] Secret renewable_secret() const;

  // Everything written here but the given keys, in a form that ignores layout and key order.
  [[nodiscard]] std::string canonical(const std::vector<std::string>& without = {}) const;

  // "file:line: key <problem>"
  [[noreturn]] void fail(std::string_view problem) const;
  // "file:line: key "value" <problem>"
  [[noreturn]] void fail_value(std::string_view problem) const;
  // Fails on the first key, here or below, that no reader asked for.
  void reject_unknown_keys() const;

 private:
  [[nodiscard]] Settings child(const SettingNode* node, std::string name) const;

  const SettingNode* node_;
  const SettingsFile* file_;
  std::string name_;          // As projects.billing.costs.
  const SettingNode* place_;  // `node_`, or else the nearest node above it.
};

}  // namespace regroup
