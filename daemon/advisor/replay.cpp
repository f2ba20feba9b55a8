#include "daemon/advisor/replay.hpp"

#include <algorithm>
#include <utility>

#include "daemon/advisor/adjustment.hpp"
#include "daemon/advisor/advisor.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/recent_fit.hpp"
#include "daemon/advisor/recent_plan.hpp"
#include "daemon/advisor/schedule.hpp"
#include "policy/no_answer.hpp"

namespace regroup {
namespace {

constexpr std::chrono::weeks least_to_show{4};

// Updates the timeline and the count incrementally; the daemon loads them afresh each time.
class Replayer {
 public:
  Replayer(const Project& project, const History& history, Instant from, Instant to)
      : project_(project),
        history_(history),
        real_calls_(history.coordinations()),
        start_(project.start.value_or(*history.first_event())),
        clock_(project.calendar, project.calendar.week_start(*history.first_event()), to),
        timeline_{.day = project.calendar.day(), .week = project.calendar.week()},
        result_{from, to},
        // The silence between two events is always data.
        compares_weekly_(!project.growth && project.any_time) {
    state_.compared_through = from;
    set_timer(from);
  }

  void apply(const Change& change) {
    const Hours now = clock_.read(change.at);
    if (change.kind == Change::Kind::release) {
      timeline_.releases.push_back(now);
      facts_.new_release = true;
      if (change.at < start_) return;
      ++position_.release;
      position_.elapsed = now - clock_.read(start_);
      return;
    }
    const bool closes = change.kind == Change::Kind::closing;
    if (change.kind == Change::Kind::opening) {
      timeline_.faults.push_back({now, estimator::never, history_.faults[change.index].weight});
      indexes_.push_back(opened_++);
    }
    update_life(change, now);
    const History::Fault& changed = history_.faults[change.index];
    recent_fit_.note_change(changed.weight, now - clock_.read(changed.opened));
    if (change.at < result_.from) first_counted_ = opened_;
    if (change.index < first_counted_) return;
    count_ += closes ? -1 : 1;
    facts_.faults =
        count_ == 0 ? 0 : facts_.faults + (closes ? -1 : 1) * history_.faults[change.index].weight;
    facts_.new_fault |= !closes;
  }

  // Called once all changes at `now` have been applied.
  void evaluate(Instant now) {
    learn_coordinations(now);
    timeline_.last_event = clock_.read(now);
    const bool past_last = history_.modules && position_.release >= *history_.modules;
    if (now < result_.from) {
      state_.last_release_compared = past_last;
      facts_ = {};
      return;
    }
    const bool sampled = now - last_sample_ >= std::chrono::weeks{1};
    const bool compared =
        now >= timer_ ||
        (!project_.sprints && (facts_.new_release || (project_.any_time && facts_.new_fault)));
    if (sampled || (compared && facts_.faults > 0))
      facts_.threshold = threshold(now, sampled || project_.sprints);
    if (sampled) last_sample_ = now;
    if (past_last)
      facts_.last_release_threshold =
          policy::Model{project_.team_size, history_.modules, project_.costs}.last_threshold();
    facts_.faults_to_compare = facts_.faults;
    facts_.compares_weekly = compares_weekly_;
    result_.trace.push_back({now, position_.release, count_, facts_.threshold, facts_.faults});

    if (advance(state_, facts_, project_, now).kind == Step::Kind::coordinate) {
      result_.coordinations.push_back(
          {now, position_.release, count_, state_.call->threshold, facts_.faults});
      result_.trace.push_back({now, position_.release});
      start_afresh(state_, {now}, now);
      first_counted_ = opened_;
      facts_.faults = count_ = 0;
    }
    facts_ = {.faults = facts_.faults};
    if (now >= timer_) set_timer(now);
    timer_ = std::min(timer_, state_.next_evaluation.value_or(timer_));
  }

  void pass_time_before(Instant end) {
    while (timer_ < end) evaluate(timer_);
  }

  [[nodiscard]] ReplayRange range(std::span<const Change> rest) const {
    return {rest, result_.from, opened_, position_.release, history_.faults};
  }

  Replay finish(const ReplayRange& range, Pricing pricing) && {
    std::vector<Instant> times;
    for (const Replay::Point& point : result_.coordinations) times.push_back(point.at);
    result_.costs = compare_rules(
        range, times, fit_growth(project_, timeline_, history_.modules).model, project_, pricing);
    return std::move(result_);
  }

 private:
  // What a threshold rests on until the next fit or release.
  struct Basis {
    std::size_t releases = 0;
    Fit fit;            // With the release process.
    Threshold rolling;  // Not adjusted.
    bool needs_plan = false;
  };

  void set_timer(Instant now) {
    const std::optional<Recurrence> rule = scheduled_comparisons(project_, compares_weekly_);
    timer_ = rule ? next_occurrence(project_, *rule, now) : Instant::max();
  }

  // Where the history's fault `index`, or else the next one, is in the timeline.
  [[nodiscard]] std::size_t place_of(std::size_t index) const {
    return std::lower_bound(indexes_.begin(), indexes_.end(), index) - indexes_.begin();
  }

  // A fault that was never real is in the fit only until it is closed as such.
  void update_life(const Change& change, Hours now) {
    const History::Fault& fault = history_.faults[change.index];
    const std::size_t place = place_of(change.index);
    if (place == indexes_.size() || indexes_[place] != change.index) return;
    const bool closes = change.kind == Change::Kind::closing;
    timeline_.faults[place].closed = closes ? now : estimator::never;
    if (!fault.invalid || !closes || change.at < fault.closed) return;
    timeline_.faults.erase(timeline_.faults.begin() + static_cast<std::ptrdiff_t>(place));
    indexes_.erase(indexes_.begin() + static_cast<std::ptrdiff_t>(place));
  }

  // The team's real coordinations shaped the closing times that the fit sees.
  void learn_coordinations(Instant now) {
    std::vector<estimator::Coordination>& known = timeline_.coordinations;
    while (true) {
      if (!known.empty() && real_calls_[known.size() - 1].to <= now) {
        known.back().to = clock_.read(real_calls_[known.size() - 1].to);
      }
      if (known.size() == real_calls_.size() || real_calls_[known.size()].from >= now) return;
      known.push_back({clock_.read(real_calls_[known.size()].from), estimator::never});
    }
  }

  [[nodiscard]] bool is_planned(Instant now) const {
    return history_.modules && now >= start_ && position_.release < *history_.modules;
  }

  // Unless `wanted`, returns an estimate or nullopt if the count is clearly below the threshold.
  std::optional<double> threshold(Instant now, bool wanted) try {
    const std::optional<int> modules = is_planned(now) ? history_.modules : std::nullopt;
    std::vector<estimator::FaultLife> counted;
    for (const estimator::FaultLife& fault :
         std::span(timeline_.faults).subspan(place_of(first_counted_))) {
      if (fault.closed == estimator::never) counted.push_back(fault);
    }
    const OpenFaults open{counted, timeline_.last_event};
    if (const std::optional<double> leeway = wanted ? std::nullopt : recent_fit_.leeway(timeline_);
        leeway && recent_fit_.fit().model.releases == modules) {
      const double faults = facts_.faults * *leeway;
      if (is_far_below(recent_fit_.fit(), open, faults)) return std::nullopt;
      if (const std::optional<double> above =
              estimate_above(basis_for(recent_fit_.fit()), open, faults))
        return above;
    }

    const Fit fit = fit_growth(project_, timeline_, modules);
    recent_fit_.keep(fit, timeline_);
    basis_.reset();
    if (!fit.missing.empty() || (!wanted && is_far_below(fit, open, facts_.faults)))
      return std::nullopt;
    const Basis& basis = basis_for(fit);
    if (const std::optional<double> above = estimate_above(basis, open, facts_.faults);
        above && !project_.sprints)
      return above;
    facts_.has_cost_a_stop = has_cost_a_stop(basis.fit, open, release());
    const Threshold rolling = adjusted(basis, open);
    const double found =
        basis.needs_plan
            ? recent_plan_.solve(basis.fit.model, position_, basis.rolling) * rolling.adjustment
            : rolling.value();
    return found - sprint_allowance(project_, basis.fit.model.growth, found);
  } catch (const policy::NoAnswer&) {
    return std::nullopt;
  }

  [[nodiscard]] int release() const { return std::max(position_.release, 1); }

  // A quick test that needs no release process.
  [[nodiscard]] bool is_far_below(const Fit& fit, const OpenFaults& open, double faults) const {
    if (!fit.model.releases)
      return project_.any_time && faults < least_threshold(fit, open, release());
    const auto seen = recent_plan_.rough_estimate(fit.model, position_);
    if (!seen) return false;
    const Adjustment by = adjustment_for(fit, open, release(), seen->rolling, project_.any_time);
    return faults < seen->least * by.trend * by.ages;
  }

  // `fit` is the latest fit of the faults.
  const Basis& basis_for(const Fit& fit) {
    if (basis_ && basis_->releases == timeline_.releases.size()) return *basis_;
    Basis basis{timeline_.releases.size(), fit};
    fit_process(project_, timeline_, basis.fit);
    const policy::Model& model = basis.fit.model;
    basis.rolling = find_rolling_threshold(model, position_, project_.any_time);
    basis.needs_plan = !model.phases.empty() && release() < model.releases;
    return basis_.emplace(std::move(basis));
  }

  [[nodiscard]] Threshold adjusted(const Basis& basis, const OpenFaults& open) const {
    Threshold rolling = basis.rolling;
    rolling.adjust(adjustment_for(basis.fit, open, release(), rolling.value(), project_.any_time));
    return rolling;
  }

  // The likely threshold, if it can be seen to lie above `faults` without solving a plan.
  [[nodiscard]] std::optional<double> estimate_above(const Basis& basis, const OpenFaults& open,
                                                     double faults) const {
    const Threshold rolling = adjusted(basis, open);
    if (!basis.needs_plan)
      return reaches(faults, rolling.value()) ? std::nullopt : std::optional(rolling.value());
    const auto estimate = recent_plan_.estimate(basis.fit.model, position_, basis.rolling);
    if (!estimate || faults >= estimate->least * rolling.adjustment) return std::nullopt;
    return estimate->likely * rolling.adjustment;
  }

  const Project& project_;
  const History& history_;
  std::vector<PastCall> real_calls_;
  Instant start_;
  estimator::WorkClock clock_;
  estimator::Timeline timeline_;
  Replay result_;
  bool compares_weekly_;
  Instant timer_;  // When the passing of time alone may open a call.
  policy::Position position_;
  AdvisorState state_;
  Facts facts_;
  std::vector<std::size_t> indexes_;  // In the history, of each fault of the timeline.
  std::size_t opened_ = 0;
  std::size_t first_counted_ = 0;
  int count_ = 0;
  Instant last_sample_;
  RecentFit recent_fit_;
  std::optional<Basis> basis_;
  RecentPlan recent_plan_;
};

}  // namespace

const RuleCost& Replay::cost_of(std::string_view rule) const {
  return *std::find_if(costs.begin(), costs.end(),
                       [&](const RuleCost& cost) { return cost.rule == rule; });
}

bool Replay::is_long_enough_for_ratios() const {
  constexpr std::size_t least_calls = 3;
  return to - from >=
         (coordinations.size() >= least_calls ? least_to_show : std::chrono::weeks{13});
}

std::optional<Instant> usable_history_start(const History& history) {
  const std::optional<Instant> first = history.first_event();
  return history.whole_since > first && history.last_event() >= *history.whole_since + least_to_show
             ? history.whole_since
             : first;
}

bool leaves_too_little(const History& history, std::optional<Instant> start) {
  return start && history.first_event().value_or(*start) < *start &&
         history.last_event() < *start + least_to_show;
}

std::optional<Replay> replay(const Project& project, const History& history, Instant from,
                             const std::stop_token& stop, Pricing pricing) {
  const std::vector<Change> changes = changes_of(history);
  if (changes.empty() || changes.back().at < from) return std::nullopt;
  // Digests and warnings change no call, and each would cost a fit.
  Project calls_only = project;
  calls_only.alerts.digest.reset();
  calls_only.alerts.warn_at.reset();
  Replayer replayer(calls_only, history, std::max(from, changes.front().at), changes.back().at);
  std::optional<ReplayRange> range;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (stop.stop_requested()) return std::nullopt;
    if (!range && changes[i].at >= from) range = replayer.range(std::span(changes).subspan(i));
    replayer.pass_time_before(changes[i].at);
    replayer.apply(changes[i]);
    if (i + 1 == changes.size() || changes[i + 1].at > changes[i].at)
      replayer.evaluate(changes[i].at);
  }
  return std::move(replayer).finish(*range, pricing);
}

}  // namespace regroup
