#include "connectors/closure.hpp"

#include "connectors/base/text.hpp"

namespace regroup {

Closure closure_of(std::string_view reason) {
  static const std::vector<std::string> declined{"won't fix", "won't do", "wontfix", "not_planned"};
  static const std::vector<std::string> invalid{"duplicate", "invalid", "rejected"};
  return is_one_of(reason, declined)  ? Closure::declined
         : is_one_of(reason, invalid) ? Closure::invalid
                                      : Closure::fixed;
}

}  // namespace regroup
