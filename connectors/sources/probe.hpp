#pragma once

#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "connectors/sources/polling/source.hpp"

namespace regroup {

// What a few pages of each of a source's lists hold.
struct Probe {
  std::vector<Event> releases;  // Newest first, as are the faults.
  std::vector<Event> faults;
  std::optional<int> scope;
  std::vector<std::string> warnings;  // Filters that found nothing, with the likely remedy.
  bool takes_pushes = false;
};

[[nodiscard]] tl::expected<Probe, PollError> probe_source(const Source& source,
                                                          Transport& transport, Instant now);

}  // namespace regroup
