#pragma once

#include <string_view>

#include "connectors/base/names.hpp"

namespace regroup {

// What the closing of an item says about the work.
enum class Closure {
  fixed,     // Also where the reason is not known.
  declined,  // A real fault that stays unfixed: won't fix, deferred.
  invalid,   // Not a new fault, or no longer a fault: duplicate, moved, test deleted.
};
constexpr auto names_of(Closure /*tag*/) { return name_table("fixed", "declined", "invalid"); }

// From a tracker's resolution, status or label, in any letter case.
[[nodiscard]] Closure closure_of(std::string_view reason);

}  // namespace regroup
