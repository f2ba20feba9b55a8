#pragma once

#include "connectors/base/duration.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

// A wait that knows when it began, so that a clock set back cannot stretch it.
struct Wait {
  Moment from;
  Moment until;

  [[nodiscard]] static Wait of(Seconds length, Moment now) {
    return {now, now + std::chrono::ceil<std::chrono::milliseconds>(length)};
  }
  [[nodiscard]] bool holds(Moment now) const {
    return from < until && from - std::chrono::minutes{1} <= now && now < until;
  }
};

}  // namespace regroup
