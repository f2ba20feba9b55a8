#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "connectors/event.hpp"
#include "daemon/store/event_reader.hpp"

namespace regroup {

// Remembers a file's rows, to find what an earlier import stored under other ids. It keeps only
// hashes, so that a million rows fit in little memory.
class ImportedRows {
 public:
  void add(const Event& event);
  // Call this after the last `add`, and before any question.
  void finish();

  [[nodiscard]] bool has(EventKind kind, std::string_view id) const;
  // Whether a row agrees with `event` in two of these: time, title, and the number in the id.
  [[nodiscard]] bool has_lookalike(const StoredEvent& event) const;

 private:
  std::vector<std::size_t> hashes_;
};

}  // namespace regroup
