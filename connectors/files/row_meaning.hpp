#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "connectors/files/history_file.hpp"
#include "connectors/files/layout.hpp"

namespace regroup {

struct RowMeaning {
  std::optional<Event> event;  // A tracker's release is still an issue: opened, and perhaps closed.
  std::string skipped_as;      // Where there is no event.
  std::vector<std::string> other_attributes;  // The type or labels of a row that is no bug.
  std::string
      doubted_status;  // Not a known one. The event is closed if the row has a time for that.
};

// The time in one of the row's columns; nullopt where that is empty.
using TimeReader = std::function<std::optional<Instant>(Column)>;

// Throws RowError.
[[nodiscard]] RowMeaning meaning_of(const CsvRow& row, const Layout& layout,
                                    const HistoryFileOptions& options, const TimeReader& time);

// For an issue whose closing time turned out to be an old one.
void reopen(Event& event);

}  // namespace regroup
