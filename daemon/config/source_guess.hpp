#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace regroup {

// The settings of a source, worked out from an address that a person has at hand.
struct SourceGuess {
  std::string type;  // Empty where the address does not show it.
  std::string project;
  std::vector<std::pair<std::string, std::string>> keys;
  std::string releases;  // Empty if the source gives no releases; likewise for faults.
  std::string faults;
  std::string advice;  // A comment for the file.
};

[[nodiscard]] const std::vector<std::string>& guessable_source_types();

// Takes a web address or a git remote, and drops any login in it. `type` may be empty.
// Throws InputError for an address that names no repository, project or job.
[[nodiscard]] SourceGuess guess_source(const std::string& address, const std::string& type);

// `address` without its login, query or fragment. It gives the same guess.
[[nodiscard]] std::string address_without_secrets(const std::string& address);

}  // namespace regroup
