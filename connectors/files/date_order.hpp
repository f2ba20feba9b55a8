#pragma once

#include <array>
#include <string>

#include "connectors/base/time.hpp"
#include "connectors/files/history_file.hpp"
#include "connectors/files/layout.hpp"

namespace regroup {

using DateOrder = HistoryFileOptions::DateOrder;

// What a file's dates say about the order of their day, month and year.
class DateOrderEvidence {
 public:
  // Returns whether the row's dates depend on the order.
  bool weigh(const CsvRow& row, const Layout& layout, const TimeZone& zone);

  // The order that remains once each other order has given a date that does not exist.
  [[nodiscard]] DateOrder only_order() const;
  // 24/03/04 is valid with the year first or last. The wrong order turns days into years and
  // scatters the history over decades, so the compact reading is the likely one. This test never
  // decides between day first and month first.
  [[nodiscard]] DateOrder likely_order() const;

  [[nodiscard]] std::string question() const;
  // Says that `order` was chosen as the likely one; only_order() needs no such note.
  [[nodiscard]] std::string note(DateOrder order) const;

 private:
  struct Reading {
    bool possible = true;
    Instant first = Instant::max();
    Instant last = Instant::min();

    [[nodiscard]] bool beats(const Reading& rival) const;
  };

  std::array<Reading, 3> readings_;  // Day first, month first and year first.
  bool day_and_month_differ_ = false;
  std::string example_;
};

}  // namespace regroup
