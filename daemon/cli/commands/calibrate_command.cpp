#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "connectors/base/text.hpp"
#include "daemon/advisor/calibration.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/snapshot.hpp"
#include "daemon/wording/replay_sentences.hpp"
#include "estimator/fault_fit.hpp"

namespace regroup {
namespace {

// As "6.2 weeks", "3 days" or "1 hour" of the project's working time.
std::string working_time(const Project& project, Hours time) {
  const auto in = [&](Hours unit, const char* name) {
    const double number = std::round(10 * time / unit) / 10;
    return fmt::format("{:g} {}{}", number, name, number == 1 ? "" : "s");
  };
  if (time >= project.calendar.week()) return in(project.calendar.week(), "week");
  return time >= project.calendar.day() ? in(project.calendar.day(), "day") : in(Hours{1}, "hour");
}

std::string calls_in_words(const Project& project, const Pace& pace) {
  if (!pace.every) return "no stop";
  return fmt::format("{}, one every {} on average",
                     counted(std::ssize(pace.replayed.coordinations), "stop"),
                     working_time(project, *pace.every));
}

std::string why_too_short(const Project& project, const History& history,
                          const Calibration& calibration) {
  if (!project.growth && history.faults.size() < estimator::least_faults_to_fit) {
    return fmt::format(
        "The history is too short: it has {} of the {} faults that a fit needs. Wait, or add older "
        "history with \"regroup import\".",
        history.faults.size(), estimator::least_faults_to_fit);
  }
  return fmt::format(
      "The history is too short: a call every {} takes {} to judge, and regroup could have "
      "advised for {}. Ask for a shorter --every, or add older history with \"regroup import\".",
      working_time(project, calibration.wanted),
      working_time(project, least_cycles_to_calibrate * calibration.wanted),
      working_time(project, calibration.usable));
}

std::string why_no_price(const Project& project, const Calibration& calibration) {
  const Pace& nearest = *calibration.nearest;
  const std::string none = fmt::format("No price of a stop gives a call every {} on this history.",
                                       working_time(project, calibration.wanted));
  if (!nearest.every) {
    return fmt::format(
        "{} None gives any call; \"regroup fit {}\" shows what the threshold rests on.", none,
        shell_word(project.name));
  }
  return fmt::format("{} The nearest is switch_hours {:g}, with {}. Ask for a {} --every.", none,
                     nearest.switch_hours, calls_in_words(project, nearest),
                     *nearest.every > calibration.wanted ? "longer" : "shorter");
}

void print_found(std::ostream& out, const Project& project, const Pace& found,
                 const Pace& present) {
  print_sentences(
      out, {fmt::format("With switch_hours {:g}, from {} to {}, regroup would have called for {}.",
                        found.switch_hours, project.local_date(found.replayed.from),
                        project.local_date(found.replayed.to), calls_in_words(project, found))});
  TextRows dates{{"Time", "Faults", "Threshold"}};
  for (const Replay::Point& point : found.replayed.coordinations) {
    dates.push_back(
        {project.local_time(point.at),
         faults_figure(point.faults, project.weights ? std::optional(point.weight) : std::nullopt),
         threshold_figure(point.threshold)});
  }
  print_section(out, dates);

  std::vector<std::string> costs{fmt::format(
      "At that price, the modelled cost of this pace is {} person-hours.", whole(found.cost))};
  const bool changes = found.switch_hours != present.switch_hours;
  if (changes) {
    costs.push_back(fmt::format(
        "At your present switch_hours of {:g} it is {}, against {} for the present pace ({}).",
        present.switch_hours, whole(found.cost_at_present_prices), whole(present.cost),
        calls_in_words(project, present)));
  }
  costs.emplace_back(modelled_cost_caveat);
  print_sentences(out << '\n', costs);
  print_sentences(out << '\n',
                  {changes ? fmt::format("Nothing was written. For this pace, paste this under "
                                         "\"costs:\" of the project {}:",
                                         project.name)
                           : "That is your present price, so \"costs:\" needs no change:"});
  out << fmt::format("\n      switch_hours: {:g}\n", found.switch_hours);
}

}  // namespace

int calibrate_command(const Invocation& args) {
  const Config config = args.load();
  const Project& project = args.project(config);
  const Hours every = *args.duration("--every", project.day_lengths());
  Instant from = args.time("--from", project.zone).value_or(project.start.value_or(Instant{}));
  Database database = open_for_reading(config.database);
  const History history = [&] {
    const Transaction transaction(database, Transaction::Kind::read);
    return load_snapshot(database, config, project, args.environment.now()).history;
  }();
  Calibration calibration = calibrate(project, history, from, every);
  const bool before_start = calibration.outcome == Calibration::Outcome::too_short &&
                            !args.has("--from") &&
                            usable_history_start(history).value_or(from) < from;
  if (before_start) {
    from = *usable_history_start(history);
    calibration = calibrate(project, history, from, every);
  }
  if (args.printed_json(json_text(project, calibration))) return 0;

  std::ostream& out = args.environment.out;
  if (before_start) print_sentences(out, {before_start_sentence(project, *project.start)});
  if (calibration.outcome == Calibration::Outcome::found) {
    print_found(out, project, *calibration.nearest, *calibration.present);
    return 0;
  }
  print_sentences(out, {calibration.outcome == Calibration::Outcome::too_short
                            ? why_too_short(project, history, calibration)
                            : why_no_price(project, calibration)});
  if (const std::optional<Instant> first = history.first_event();
      first && *first < from && !before_start)
    out << fmt::format("To use all that is stored, add --from {}.\n", project.local_date(*first));
  return 0;
}

}  // namespace regroup
