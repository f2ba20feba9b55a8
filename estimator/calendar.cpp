#include "estimator/calendar.hpp"

#include <cctz/civil_time.h>
#include <cctz/time_zone.h>

#include <algorithm>
#include <stdexcept>

namespace regroup::estimator {

struct Calendar::Data {
  Rules rules;
  cctz::time_zone zone;

  [[nodiscard]] std::chrono::minutes shift_length() const {
    const std::chrono::minutes length = rules.closes - rules.opens;
    return length.count() > 0 ? length : length + std::chrono::days{1};
  }

  [[nodiscard]] bool works_on(cctz::civil_day date) const {
    const std::chrono::local_days day{std::chrono::days{date - cctz::civil_day(1970, 1, 1)}};
    return rules.days.at(std::chrono::weekday(day).iso_encoding() - 1) &&
           !std::binary_search(rules.holidays.begin(), rules.holidays.end(), day);
  }

  // Calls `visit` with each shift that ends after `from`, until it returns false.
  template <typename Visit>
  void walk(Instant from, const Visit& visit) const {
    for (cctz::civil_day date = cctz::civil_day(cctz::convert(from, zone)) - 1;; ++date) {
      if (!works_on(date)) continue;
      const cctz::civil_minute opens = cctz::civil_minute(date) + rules.opens.count();
      const Instant ends = cctz::convert(opens + shift_length().count(), zone);
      if (ends > from && !visit(Shift{std::max(from, cctz::convert(opens, zone)), ends})) return;
    }
  }
};

Calendar::Calendar() : Calendar(Rules{}) {}

Calendar::Calendar(Rules rules) {
  cctz::time_zone zone;
  if (!cctz::load_time_zone(rules.time_zone, &zone)) {
    throw std::invalid_argument("unknown time zone " + rules.time_zone);
  }
  if (std::count(rules.days.begin(), rules.days.end(), true) == 0) {
    throw std::invalid_argument("the week has no working day");
  }
  std::sort(rules.holidays.begin(), rules.holidays.end());
  data_ = std::make_shared<const Data>(Data{std::move(rules), zone});
}

const Calendar::Rules& Calendar::rules() const { return data_->rules; }

bool Calendar::round_the_clock() const {
  return week() == std::chrono::weeks{1} && rules().holidays.empty();
}

Hours Calendar::day() const { return data_->shift_length(); }

Hours Calendar::week() const {
  return day() * std::count(rules().days.begin(), rules().days.end(), true);
}

std::vector<Calendar::Shift> Calendar::shifts(Instant from, Instant to) const {
  if (round_the_clock()) return {{from, Instant::max()}};
  std::vector<Shift> found;
  data_->walk(from, [&](const Shift& shift) {
    if (shift.begins <= to) found.push_back(shift);
    return shift.ends < to;
  });
  return found;
}

Hours Calendar::between(Instant from, Instant to) const {
  return to <= from ? Hours{0} : WorkClock(*this, from, to).read(to);
}

Instant Calendar::after(Instant from, Hours work) const {
  auto left = std::chrono::round<std::chrono::seconds>(work);
  Instant reached = from + left;
  if (round_the_clock() || left.count() <= 0) return reached;
  data_->walk(from, [&](const Shift& shift) {
    reached = shift.begins + left;
    left -= shift.ends - shift.begins;
    return left.count() > 0;
  });
  return reached;
}

Instant Calendar::next_working(Instant at) const {
  if (round_the_clock()) return at;
  Instant next = at;
  data_->walk(at, [&](const Shift& shift) {
    next = shift.begins;
    return false;
  });
  return next;
}

Instant Calendar::week_start(Instant at) const {
  const cctz::civil_day date(cctz::convert(at, data_->zone));
  return cctz::convert(cctz::prev_weekday(date + 1, cctz::weekday::monday), data_->zone);
}

WorkClock::WorkClock(const Calendar& calendar, Instant origin, Instant end)
    : shifts_(calendar.shifts(origin, end)) {
  for (std::size_t i = 0; i < shifts_.size(); ++i) {
    before_.push_back(i == 0 ? std::chrono::seconds{0}
                             : before_.back() + (shifts_[i - 1].ends - shifts_[i - 1].begins));
  }
}

Hours WorkClock::read(Instant at) const {
  const auto next = std::partition_point(shifts_.begin(), shifts_.end(),
                                         [at](const auto& shift) { return shift.begins <= at; });
  if (next == shifts_.begin()) return Hours{0};
  const Calendar::Shift& shift = *(next - 1);
  return before_[next - shifts_.begin() - 1] + (std::min(at, shift.ends) - shift.begins);
}

}  // namespace regroup::estimator
