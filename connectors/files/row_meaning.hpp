#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>

#include "connectors/files/history_file.hpp"
#include "connectors/files/layout.hpp"

namespace regroup {

struct RowMeaning {
  std::optional<Event> event;
  std::string skipped_as;      // Where there is no event.
  std::string doubted_status;  // Taken as open, for want of knowing better.
};

// The time in one of the row's columns; nullopt where that is empty.
using TimeReader = std::function<std::optional<Instant>(Column)>;

// Throws RowError.
[[nodiscard]] RowMeaning meaning_of(const CsvRow& row, const Layout& layout,
                                    const HistoryFileOptions& options, const TimeReader& time);

}  // namespace regroup
