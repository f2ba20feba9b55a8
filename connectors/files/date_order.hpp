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

  // Known once every other order has met a date that does not exist.
  [[nodiscard]] DateOrder only_order() const;
  // 24/03/04 exists from either end, but read from the wrong one, days turn into years and the
  // history is scattered over decades. Day and month are never told apart in this way.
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

  std::array<Reading, 3> readings_;  // Day, month and year first.
  bool day_and_month_differ_ = false;
  std::string example_;
};

}  // namespace regroup
