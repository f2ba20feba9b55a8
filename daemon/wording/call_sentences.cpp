#include "daemon/wording/call_sentences.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/explanation.hpp"

namespace regroup {
namespace {

std::string days_phrase(double days) {
  const long long halves = std::llround(2 * days);
  if (halves == 0) return "an hour or two";
  if (halves <= 2) return halves == 1 ? "about half a day" : "about a day";
  return halves < 10 && halves % 2 == 1 ? fmt::format("about {}½ days", halves / 2)
                                        : fmt::format("about {} days", grouped(std::llround(days)));
}

}  // namespace

std::string progress_phrase(const Progress& progress) {
  std::string phrase = fmt::format("{} of {} closed", grouped(progress.closed()),
                                   counted(progress.listed, "listed fault"));
  if (progress.listed_weight > 0 && progress.closed() > 0 && progress.remaining > 0)
    phrase +=
        fmt::format(", {:.0f}% by weight",
                    std::floor(100 * progress.closed_weight() / *progress.listed_weight + 1e-9));
  if (progress.dismissed == 0) return phrase;
  return fmt::format("{} ({} fixed, {} dismissed)", phrase,
                     grouped(progress.closed() - progress.dismissed), grouped(progress.dismissed));
}

std::string final_progress_phrase(const Progress& progress, Ending ending) {
  if (ending != Ending::done || progress.remaining == 0) return progress_phrase(progress);
  return progress.closed() == 0 ? "" : "at least " + progress_phrase(progress);
}

std::string past_call_result(const PastCall& call) {
  if (!call.progress) return "-";
  const Progress& progress = *call.progress;
  return fmt::format("{}{} of {} closed",
                     call.ending == Ending::done && progress.remaining > 0 ? "at least " : "",
                     grouped(progress.closed()), grouped(progress.listed));
}

std::string count_phrase(int faults, std::optional<double> weight, std::optional<double> threshold,
                         std::optional<int> backlog) {
  std::string count = counted(faults, backlog == 0 ? "open fault" : "counted fault");
  if (!weight || *weight == faults) return count;
  double shown = std::round(*weight);
  if (threshold)
    shown = reaches(*weight, *threshold) ? std::max(shown, whole_threshold(*threshold))
                                         : std::min(shown, whole_threshold(*threshold) - 1);
  return fmt::format("{} that {} {}{}", count, faults == 1 ? "weighs" : "weigh",
                     shown == *weight || shown == 0 ? "" : "about ",
                     rounded(shown == 0 ? *weight : shown));
}

std::string action_sentence(const Project& project, const Advice& advice) {
  const Call& call = *advice.state.call;
  const int faults = call.progress.remaining;
  const bool begun = call.progress.closed() > 0;
  const std::string which =
      faults == 1 ? (begun ? "the last fault" : "this fault")
                  : fmt::format("{} {} faults", begun ? "the other" : "these", grouped(faults));
  const std::string effort =
      days_phrase(effort_days(project, advice, faults)) +
      (project.team_size > 1 ? fmt::format(" for the {} of you", project.team_size) : "");
  if (!is_sprint_call(call, project))
    return fmt::format("{} fix {}: {}.", call.final ? "Before shipping," : "Pause feature work and",
                       which, effort);
  const double share = sprint_share(project, advice, faults);
  return fmt::format("Plan {} into this sprint: {}, or {}.", which, effort,
                     share > 1 ? "more than the whole sprint"
                               : fmt::format("{:.0f}% of the sprint", std::max(1.0, 100 * share)));
}

std::string call_headline(const Call& call, bool for_sprint) {
  return call.standing_backlog ? "A standing backlog"
         : for_sprint          ? "Coordinate this sprint"
                               : "Coordinate now";
}

std::string weights_sentence(std::span<const WeightShare> shares) {
  if (std::all_of(shares.begin(), shares.end(),
                  [](const WeightShare& share) { return share.weight == 1; }))
    return "";
  std::vector<std::string> parts;
  for (const auto& [name, weight, faults] : shares) {
    parts.push_back(fmt::format("{} {} {} as {}{}", grouped(faults),
                                !name.empty() ? name
                                : faults == 1 ? "other"
                                              : "others",
                                faults == 1 ? "counts" : "count", rounded(weight),
                                faults == 1 ? "" : " each"));
  }
  return "By priority, " + join(parts, ", ") + ".";
}

std::string_view ending_phrase(Ending ending) {
  switch (ending) {
    case Ending::clear:
    case Ending::fixed:
      return "all clear";
    case Ending::partly:
      return "partly done";
    case Ending::withdrawal:
      return "withdrawn";
    default:
      return name_of(ending);
  }
}

Tone ending_tone(Ending ending, bool leaves_urgent) {
  if (ending == Ending::withdrawal) return Tone::plain;
  return leaves_urgent || ending == Ending::partly || ending == Ending::lapsed ? Tone::warning
                                                                               : Tone::good;
}

std::string_view ending_headline(Ending ending, bool leaves_urgent) {
  switch (ending) {
    case Ending::done:
      return "Done";
    case Ending::partly:
      return "Partly done";
    case Ending::lapsed:
      return "The call has lapsed";
    case Ending::withdrawal:
      return "The call is withdrawn";
    default:
      return leaves_urgent ? "Nearly done, but urgent work is left" : "All clear";
  }
}

std::string standing_backlog_hint(Instant oldest, const TimeZone& zone, Instant now) {
  return fmt::format(
      "The open faults go back to {}, so this is a standing backlog and no emergency. To count "
      "only "
      "from today, add \"start: {}\" to the project's settings, or answer \"done\".",
      zone.format("%Y-%m-%d", oldest), zone.format("%Y-%m-%d", now));
}

}  // namespace regroup
