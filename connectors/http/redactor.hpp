#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace regroup {

// Knows the secrets of one source or channel, and takes them out of whatever it reports.
class Redactor {
 public:
  // Also covers the secret as it looks inside a URL or a JSON string.
  void add(std::string_view secret);
  // For a URL that is itself the secret: covers all after its host, whole and in pieces.
  void add_url(std::string_view url);

  [[nodiscard]] std::string scrub(std::string_view text) const;
  // Changes when a secret does.
  [[nodiscard]] std::string digest() const;

 private:
  std::vector<std::string> secrets_;  // Longest first.
};

}  // namespace regroup
