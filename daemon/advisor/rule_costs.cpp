#include "daemon/advisor/rule_costs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "daemon/advisor/schedule.hpp"

namespace regroup {
namespace {

class RulePricer {
 public:
  RulePricer(const ReplayRange& range, const policy::Model& model, const Project& project)
      : course_(range),
        model_(model),
        week_(project.calendar.week()),
        clock_(project.calendar, range.from, range.changes.back().at) {
    for (const Change& change : range.changes) hours_.push_back(clock_.read(change.at));
    if (!project.sprints) return;
    plannings_.emplace();
    for (Instant at = range.from;
         (at = next_occurrence(project, *project.sprints, at)) <= range.changes.back().at;)
      plannings_->push_back(at);
  }

  // Coordinates at each time of `only_at` if the count has reached `cap`, or without times as soon
  // as it does.
  [[nodiscard]] RuleCost price(std::string rule, std::string label,
                               std::optional<std::span<const Instant>> only_at, int cap = 0) const {
    std::span<const Instant> times = only_at.value_or(std::span<const Instant>{});
    RuleCost total{std::move(rule), std::move(label)};
    std::size_t first_counted = course_.first_fault;
    std::size_t next_fault = first_counted;
    int release = course_.releases_before;
    int count = 0;
    double weight = 0;
    Hours clock{0};
    const auto carry_to = [&](Hours until) {
      total.fault_weeks += weight * (until - clock) / week_;
      total.cost +=
          weight * (until - clock).count() * model_.hourly_waiting_cost(std::max(release, 1));
      clock = until;
    };
    const auto coordinate = [&] {
      // A team does not stop when no fault is open.
      if (count == 0 || weight + 1e-9 < cap) return;
      ++total.coordinations;
      total.cost += model_.coordination_cost(std::max(release, 1));
      first_counted = next_fault;
      weight = count = 0;
    };
    for (std::size_t i = 0; i < hours_.size(); ++i) {
      const Change& change = course_.changes[i];
      for (; !times.empty() && times.front() < change.at; times = times.subspan(1)) {
        carry_to(clock_.read(times.front()));
        coordinate();
      }
      carry_to(hours_[i]);
      if (change.kind == Change::Kind::release) {
        ++release;
      } else if (change.index >= first_counted) {
        const int move = change.kind == Change::Kind::closing ? -1 : 1;
        count += move;
        weight += move * course_.faults[change.index].weight;
        next_fault = std::max(next_fault, change.index + 1);
      }
      const bool instant_ends = i + 1 == hours_.size() || course_.changes[i + 1].at > change.at;
      if (instant_ends && !only_at) coordinate();
    }
    if (!times.empty()) coordinate();
    return total;
  }

  [[nodiscard]] RuleCost every(double weeks, std::string rule, std::string_view remark = "") const {
    std::vector<Instant> times;
    const auto period = std::chrono::ceil<std::chrono::seconds>(weeks * std::chrono::weeks{1});
    for (Instant at = course_.from + period; at <= course_.changes.back().at; at += period) {
      if (!plannings_) {
        times.push_back(at);
      } else if (const auto next = std::lower_bound(plannings_->begin(), plannings_->end(), at);
                 next != plannings_->end()) {
        times.push_back(*next);
      }
    }
    RuleCost total = price(std::move(rule), every_phrase(weeks).append(remark), times);
    total.every_weeks = weeks;
    return total;
  }

  // The stops are spread evenly, so that none is wasted on the last day.
  [[nodiscard]] RuleCost same_pace(int stops) const {
    return every((weeks() + 1e-3) / (stops + 1), "same_pace", ", regroup's own pace");
  }

  // `step` is the least number of weeks between two stops.
  [[nodiscard]] RuleCost best_calendar(int step) const {
    RuleCost best;
    for (int tried = step; tried <= std::max(26.0, 4 * best.every_weeks); tried += step) {
      RuleCost cost = every(tried, "best_calendar", ", the best in hindsight");
      if (tried == step || cost.cost < best.cost) best = std::move(cost);
      if (tried > weeks()) break;
    }
    return best;
  }

  [[nodiscard]] RuleCost capped(std::string rule, const std::string& label, int cap) const {
    return price(std::move(rule), fmt::format("{} ({})", label, cap), plannings_, cap);
  }

  // Cost rises steeply beyond the best cap, so the search can stop once it is well past the best.
  [[nodiscard]] RuleCost best_cap() const {
    RuleCost best;
    for (int cap = 1, end = 100; cap <= end; cap += 1 + cap / 500) {
      RuleCost tried = capped("best_cap", "best cap in hindsight", cap);
      const bool unreached = tried.coordinations == 0;
      if (cap == 1 || tried.cost < best.cost) {
        best = std::move(tried);
        end = std::max(end, 4 * cap);
      }
      if (unreached) break;
    }
    return best;
  }

 private:
  [[nodiscard]] double weeks() const {
    return Hours{course_.changes.back().at - course_.from} / std::chrono::weeks{1};
  }

  const ReplayRange& course_;
  const policy::Model& model_;
  Hours week_;
  estimator::WorkClock clock_;
  std::vector<Hours> hours_;
  std::optional<std::vector<Instant>> plannings_;
};

}  // namespace

std::string every_phrase(double weeks) {
  const double shown = weeks < 10 ? std::round(10 * weeks) / 10 : std::round(weeks);
  if (shown < 1) return fmt::format("every {:.2g} days", 7 * weeks);
  return shown == 1 ? "every week" : fmt::format("every {:g} weeks", shown);
}

std::vector<RuleCost> compare_rules(const ReplayRange& range, std::span<const Instant> advised,
                                    const policy::Model& model, const Project& project,
                                    Pricing pricing) {
  const RulePricer pricer(range, model, project);
  const RuleCost advice = pricer.price("regroup", "regroup", advised);
  if (pricing == Pricing::advice_only) return {advice};
  return {
      advice,
      pricer.price("never", "what really happened", std::span<const Instant>{}),
      pricer.every(2, "every_2_weeks"),
      pricer.every(13, "every_13_weeks"),
      pricer.capped("five_per_developer", "cap of 5 per developer", 5 * model.team_size),
      pricer.best_cap(),
      pricer.same_pace(advice.coordinations),
      pricer.best_calendar(project.sprints ? static_cast<int>(project.sprints->every.count()) : 1)};
}

}  // namespace regroup
