#pragma once

#include <stdexcept>

namespace regroup {

// Wrong usage, configuration or input. The message names the place, the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace regroup
