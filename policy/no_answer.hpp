#pragma once

#include <stdexcept>

namespace regroup::policy {

// The model has no finite answer. The message explains why, in words for the user.
class NoAnswer : public std::domain_error {
 public:
  using std::domain_error::domain_error;
};

}  // namespace regroup::policy
