#include "daemon/review/sentences.hpp"

#include <fmt/core.h>

#include "connectors/base/text.hpp"
#include "daemon/review/tables.hpp"

namespace regroup {
namespace {

std::string local_minute(const JsonView& time, const TimeZone& zone) {
  return zone.format("%Y-%m-%d %H:%M %Z", time.time().value_or(Instant{}));
}

std::string interval_phrase(const JsonView& interval) {
  return figure(interval["low"]) + " to " + figure(interval["high"]);
}

std::string process_name(const std::string& type) {
  return type == "poisson" ? "Poisson" : type == "pert" ? "PERT" : type;
}

std::string test_phrase(const JsonView& test) {
  const double p = test["p_value"].number().value_or(1);
  return fmt::format("{} on {} of freedom, p {}", figure(test["statistic"]),
                     counted(test["df"].integer().value_or(0), "degree"),
                     p < 0.001 ? "< 0.001" : fmt::format("= {:.3f}", p));
}

std::string episode_verdict(const JsonView& standing, const std::string& count,
                            const TimeZone& zone) {
  const JsonView episode = standing["episode"];
  const std::string level = episode["final"].is_true() ? count + " after the last planned release"
                                                       : count + " against a threshold of " +
                                                             figure(standing["threshold"]);
  if (standing["state"].text() == "coordinating") return "The team is coordinating: " + level + ".";
  if (!episode["snoozed_until"].present()) return "Coordinate now: " + level + ".";
  return fmt::format("Coordinate now: {}; snoozed until {}.", level,
                     local_minute(episode["snoozed_until"], zone));
}

std::string outlook_sentence(const JsonView& next, const TimeZone& zone) {
  const auto date = [&](std::string_view key) {
    return zone.format("%Y-%m-%d", next[key].time().value_or(Instant{}));
  };
  const std::string release =
      !next["release"].present()
          ? ""
          : fmt::format(", at about release {} ({} to {})", figure(next["release"]),
                        figure(next["earliest_release"]), figure(next["latest_release"]));
  return fmt::format(
      "The next coordination is likely around {} (four times in five from {} to {}){}.", date("at"),
      date("earliest"), date("latest"), release);
}

}  // namespace

std::string release_phrase(long long release, std::optional<long long> modules) {
  if (!modules) return "release " + grouped(release);
  return release <= *modules
             ? fmt::format("release {} of {}", grouped(release), grouped(*modules))
             : fmt::format("release {} ({} were planned)", grouped(release), grouped(*modules));
}

std::string verdict(const JsonView& standing, const TimeZone& zone) {
  if (!standing["faults"].present()) return "No count yet: the first sync has not finished.";
  const long long faults = standing["faults"].integer().value_or(0);
  const std::string count = counted(faults, "open fault");
  if (standing["episode"].present()) return episode_verdict(standing, count, zone);
  if (standing["state"].text() == "learning")
    return fmt::format("Still learning, at {}: {}.", count, standing["no_threshold"].text());
  const std::optional<double> threshold = standing["threshold"].number();
  if (!threshold) return fmt::format("{}, and {}.", count, standing["no_threshold"].text());
  const std::string level = fmt::format("{} against a threshold of {}", count, rounded(*threshold));
  if (faults == 0 || static_cast<double>(faults) < *threshold)
    return "Keep building: " + level + ".";
  return fmt::format("At the threshold: {}; the next {} will call the team.", level,
                     standing["decide"].text() == "any_time" ? "new fault or release" : "release");
}

std::vector<std::string> health_sentences(const JsonView& standing, const TimeZone& zone,
                                          Instant now) {
  std::vector<std::string> sentences;
  for (const JsonView& source : standing["sources"].items()) {
    const std::optional<Instant> good = source["last_good_poll"].time();
    std::string text = fmt::format("Source {} {}", source["name"].text(),
                                   good ? "last answered " + format_span(now - *good) + " ago"
                                        : "has not finished its first sync");
    if (good && !source["synced"].is_true()) text += ", and must sync again for its new filters";
    if (source["error"].present()) text += ", and is failing: " + source["error"].text();
    if (source["resumes"].present())
      text += " (next try " + local_minute(source["resumes"], zone) + ")";
    sentences.push_back(text + ".");
  }
  if (const std::optional<Instant> last = standing["last_event"].time();
      last && sentences.empty()) {
    sentences.push_back(
        fmt::format("The data is imported; its newest event is {} old.", format_span(now - *last)));
  }
  for (const JsonView& delivery : standing["undelivered"].items()) {
    const std::string state = delivery["state"].text();
    std::string text = fmt::format("The \"{}\" message to {} {}", delivery["event"].text(),
                                   delivery["channel"].text(),
                                   state == "pending"   ? "is waiting"
                                   : state == "refused" ? "was refused"
                                                        : "was given up");
    if (delivery["next_attempt"].present())
      text += " until " + local_minute(delivery["next_attempt"], zone);
    if (!delivery["detail"].text().empty()) text += ": " + delivery["detail"].text();
    sentences.push_back(
        text + (state == "pending"
                    ? "."
                    : "; mend the channel, and try it with \"regroup check --send-test\"."));
  }
  return sentences;
}

std::vector<std::string> threshold_sentences(const JsonView& advice, const TimeZone& zone) {
  std::vector<std::string> sentences = advice["notes"].texts();
  const std::string rule = advice["threshold_rule"].text();
  if (advice["modules"].present() && advice["rolling"].is_true()) {
    sentences.push_back(
        fmt::format("All {} planned releases are out, so from here on the project is rolling.",
                    figure(advice["modules"])));
  }
  if (rule == "continuous")
    sentences.emplace_back(
        "The gaps between releases are not known, so this is the threshold for a team that can "
        "stop at any moment.");
  if (advice["rare_release_factor"].number() > 1) {
    sentences.push_back(
        fmt::format("Releases are rare, so the threshold is raised from {} by a factor of {}.",
                    figure(advice["plain_threshold"]), figure(advice["rare_release_factor"])));
  }
  if (const JsonView range = advice["threshold_range"];
      figure(range["low"]) != figure(range["high"])) {
    sentences.push_back(fmt::format("Given the doubt in the fit, the best threshold lies from {}.",
                                    interval_phrase(range)));
  }
  if (advice["next_coordination"].present())
    sentences.push_back(outlook_sentence(advice["next_coordination"], zone));
  if (advice["expected_remaining_cost"].present()) {
    sentences.push_back(fmt::format(
        "Coordinating and fixing to the last release is expected to cost {} more person-hours.",
        figure(advice["expected_remaining_cost"])));
  }
  return sentences;
}

std::vector<std::string> release_sentences(const JsonView& process) {
  const std::string mean =
      process["mean_hours"].present()
          ? ", with a mean gap of " + figure(process["mean_hours"]) + " working hours"
          : "";
  std::vector<std::string> sentences{fmt::format("The release process is {}{}: {}.",
                                                 process_name(process["type"].text()), mean,
                                                 process["reason"].text())};
  if (process["pauses"].integer() > 0) {
    sentences.push_back(fmt::format("Pauses are cut to {} hours; the window holds {}.",
                                    figure(process["pause_cap_hours"]), figure(process["pauses"])));
  }
  if (!process["dispersion"].present()) return sentences;
  sentences.push_back(fmt::format("Releases were counted in {} periods of {} working hours.",
                                  figure(process["periods"]), figure(process["period_hours"])));
  sentences.push_back(process["chi_square"].present()
                          ? "Chi-square test: " + test_phrase(process["chi_square"]) + "."
                          : "Chi-square test: too few classes to run it.");
  sentences.push_back(fmt::format("Dispersion test: {}; the variance is {} times the mean.",
                                  test_phrase(process["dispersion"]),
                                  figure(process["dispersion"]["variance_over_mean"])));
  return sentences;
}

std::vector<std::string> growth_sentences(const JsonView& growth) {
  if (growth["missing"].present())
    return {"Fault growth is not known: " + growth["missing"].text() + "."};
  if (growth["origin"].text() == "configured") {
    return {fmt::format("Fault growth is configured: {} a week, compounding by {} an hour.",
                        figure(growth["per_week"]), figure(growth["beta_per_hour"]))};
  }
  const JsonView compounding = growth["compounding"];
  const std::string found =
      fmt::format("{} an hour (90%: {})", figure(compounding["beta_per_hour"]),
                  interval_phrase(compounding["beta_interval"]));
  return {
      fmt::format("{} faults came in {} weeks, {} a week. An estimated {:.0f}% last, still open "
                  "after four weeks unless the team stops for them.",
                  figure(growth["faults"]), figure(growth["weeks"]),
                  figure(growth["arrivals_per_week"]),
                  100 * growth["lasting_share"].number().value_or(1)),
      fmt::format("So {} a week pile up (90%: {}).", figure(growth["per_week"]),
                  interval_phrase(growth["per_week_interval"])),
      compounding["weight"].number() > 0
          ? fmt::format("Open faults breed more, by {}; the model uses {}.", found,
                        figure(growth["beta_per_hour"]))
          : fmt::format("Compounding fits as {}. That is not strong evidence, so it is not used.",
                        found)};
}

}  // namespace regroup
