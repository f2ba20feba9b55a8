#include "daemon/wording/explanation_sentences.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/wording/tables.hpp"

namespace regroup {
namespace {

std::string interval_phrase(const Interval& interval) {
  return rounded(interval.low) + " to " + rounded(interval.high);
}

std::string_view process_name(ProcessType type) {
  return type == ProcessType::poisson ? "Poisson"
         : type == ProcessType::pert  ? "PERT"
                                      : name_of(type);
}

std::string test_phrase(const estimator::ChiSquareTest& test) {
  return fmt::format("{} on {} of freedom, p {}", rounded(test.statistic),
                     counted(test.degrees_of_freedom, "degree"),
                     test.p_value < 0.001 ? "< 0.001" : fmt::format("= {:.3f}", test.p_value));
}

// What leads from the model's plain threshold to the one that calls go by.
std::vector<std::string> threshold_causes(const Explanation& explanation) {
  std::vector<std::string> causes;
  const auto add = [&](double factor, std::string_view up, std::string_view down) {
    if (const long percent = std::lround(100 * (factor - 1)); std::abs(percent) >= 2)
      causes.push_back(fmt::format("{} {} it by {}%", percent > 0 ? up : down,
                                   percent > 0 ? "raises" : "lowers", std::abs(percent)));
  };
  const Adjustment by = explanation.adjustment.value_or(Adjustment{});
  add(explanation.rare_release_factor.value_or(1), "the long wait between releases", "");
  add(by.trend, "a rise in new faults in the fit's last weeks",
      "a lull in new faults in the fit's last weeks");
  add(by.ages, "the chance that young faults get fixed anyway",
      "what the faults' ages and bursts foretell");
  if (explanation.sprint_allowance) {
    causes.push_back(
        fmt::format("comparing only at plannings lowers it by {:.1f}, for the faults that pile up "
                    "in half a sprint",
                    *explanation.sprint_allowance));
  }
  return causes;
}

std::string forecast_sentence(const Explanation& explanation, const TimeZone& zone) {
  const Forecast& next = *explanation.next_coordination;
  const ReleaseAccount& process = explanation.provenance.release_process;
  // A handful of releases, perhaps on one afternoon, says little about how many will come.
  const bool gaps_are_known = process.origin != Origin::fitted || process.tests;
  std::string text = forecast_phrase(next, explanation.sprint_allowance && !next.release, zone);
  if (!next.release || !gaps_are_known) return text + ".";
  text += ", at about release " + figure(next.release);
  if (next.earliest_release != next.latest_release)
    text += fmt::format(" ({} to {})", figure(next.earliest_release), figure(next.latest_release));
  return text + ".";
}

}  // namespace

std::string local_minute(Instant at, const TimeZone& zone) {
  return zone.format("%Y-%m-%d %H:%M %Z", at);
}

std::string forecast_phrase(const Forecast& next, bool at_planning, const TimeZone& zone) {
  const auto date = [&](Instant at) { return zone.format("%Y-%m-%d", at); };
  std::string likely = fmt::format("The next call is likely {} {}",
                                   at_planning ? "at the planning on" : "around", date(next.at));
  if (date(next.earliest) == date(next.latest)) return likely;
  return fmt::format("{} (four times in five from {} to {})", likely, date(next.earliest),
                     date(next.latest));
}

std::string release_phrase(int release, std::optional<int> modules) {
  if (!modules) return "release " + grouped(release);
  return release <= *modules
             ? fmt::format("release {} of {}", grouped(release), grouped(*modules))
             : fmt::format("release {} ({} were planned)", grouped(release), grouped(*modules));
}

std::vector<std::string> outlook_sentences(const Explanation& explanation, const TimeZone& zone) {
  std::vector<std::string> sentences;
  if (explanation.modules && explanation.rolling) {
    sentences.push_back(
        fmt::format("All {} planned releases are out, so the project goes on without a last one.",
                    figure(explanation.modules)));
  }
  if (explanation.next_coordination) sentences.push_back(forecast_sentence(explanation, zone));
  if (explanation.expected_remaining_cost) {
    sentences.push_back(fmt::format(
        "Stopping and fixing up to the last release is expected to cost {} more person-hours.",
        figure(explanation.expected_remaining_cost)));
  }
  return sentences;
}

std::vector<std::string> derivation_sentences(const Explanation& explanation,
                                              std::optional<double> threshold) {
  std::vector<std::string> sentences = explanation.provenance.notes;
  if (!threshold || !explanation.plain_threshold) return sentences;
  const std::vector<std::string> causes = threshold_causes(explanation);
  sentences.push_back(fmt::format(
      R"(The model alone gives {}, which "regroup policy" shows before rounding up.{} Calls go by {}.)",
      threshold_figure(explanation.plain_threshold),
      causes.empty() ? "" : " Then " + join(causes, ", and ") + ".", threshold_figure(threshold)));
  if (explanation.threshold_rule == Threshold::Rule::continuous)
    sentences.emplace_back(
        "No releases are known, so that is for a team that can stop at any moment.");
  if (const std::optional<Interval>& range = explanation.threshold_range;
      range && whole_threshold(range->low) != whole_threshold(range->high)) {
    sentences.push_back(
        fmt::format("Given the doubt in the fit, the best threshold lies from {} to {}.",
                    threshold_figure(range->low), threshold_figure(range->high)));
  }
  return sentences;
}

std::vector<std::string> release_sentences(const ReleaseAccount& process) {
  const std::string mean =
      process.mean_hours ? ", with a mean gap of " + figure(process.mean_hours) + " working hours"
                         : "";
  std::vector<std::string> sentences{fmt::format("The release process is {}{}: {}.",
                                                 process_name(process.type), mean, process.reason)};
  if (process.observed && process.observed->pauses > 0) {
    sentences.push_back(fmt::format("Pauses are cut to {} hours; the window holds {}.",
                                    rounded(process.observed->pause_cap_hours),
                                    grouped(process.observed->pauses)));
  }
  if (!process.tests || !process.dispersion) return sentences;
  sentences.push_back(fmt::format("Releases were counted in {} periods of {} working hours.",
                                  grouped(process.tests->periods),
                                  rounded(process.tests->period_hours)));
  sentences.push_back(process.chi_square
                          ? "Chi-square test: " + test_phrase(process.chi_square->result) + "."
                          : "Chi-square test: too few classes to run it.");
  sentences.push_back(fmt::format("Dispersion test: {}; the variance is {} times the mean.",
                                  test_phrase(process.dispersion->result),
                                  figure(process.dispersion->variance_over_mean)));
  return sentences;
}

std::vector<std::string> growth_sentences(const GrowthAccount& growth) {
  if (growth.missing) return {"Fault growth is not known: " + *growth.missing + "."};
  if (!growth.fitted) {
    return {fmt::format("Fault growth is configured: {} a week, compounding by {} an hour.",
                        figure(growth.per_week), figure(growth.beta_per_hour))};
  }
  const GrowthAccount::Fitted& fitted = *growth.fitted;
  const std::string found =
      fmt::format("{} an hour (90%: {})", rounded(fitted.compounding.beta_per_hour),
                  interval_phrase(fitted.compounding.beta_interval));
  return {
      fmt::format("{} faults came in {} week{}, {} a week. An estimated {:.0f}% last, still open "
                  "after four weeks unless the team stops for them.",
                  grouped(fitted.faults), rounded(fitted.weeks),
                  rounded(fitted.weeks) == "1" ? "" : "s", rounded(fitted.arrivals_per_week),
                  100 * fitted.lasting_share),
      fmt::format(
          "So {} a week pile up{} (90%: {}).", figure(growth.per_week),
          fitted.mean_weight ? " by weight, at a mean of " + figure(fitted.mean_weight) : "",
          interval_phrase(fitted.per_week_interval)),
      fitted.compounding.weight > 0
          ? fmt::format("Open faults breed more, by {}; the model uses {}.", found,
                        figure(growth.beta_per_hour))
          : fmt::format("Compounding fits as {}. That is not strong evidence, so it is not used.",
                        found)};
}

}  // namespace regroup
