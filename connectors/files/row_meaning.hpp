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
  std::string skipped_as;      // Why the row gave no event.
  std::vector<std::string> other_attributes;  // The type or labels of a row that is no bug.
  std::string
      doubted_status;  // An unknown status. The event is closed if the row has a closing time.
};

// The time in one of the row's columns; nullopt where that is empty.
using TimeReader = std::function<std::optional<Instant>(Column)>;

// Throws RowError.
[[nodiscard]] RowMeaning meaning_of(const CsvRow& row, const Layout& layout,
                                    const HistoryFileOptions& options, const TimeReader& time);

// Reopens an issue whose closing time turned out to be left over from an earlier closing.
void reopen(Event& event);

}  // namespace regroup
