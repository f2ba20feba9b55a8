#include "daemon/cli/try/screen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/cli/try/replay_plot.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/wording/replay_sentences.hpp"

namespace regroup::trial {
namespace {

using Sentences = std::vector<std::string>;

constexpr int screen_lines = 32;

std::string arrival_phrase(double per_week) {
  if (per_week >= 1.5) return fmt::format("About {} come each week", whole(per_week));
  if (per_week > 2.0 / 3) return "About one comes each week";
  return fmt::format("About one comes every {} weeks", whole(1 / per_week));
}

Sentences count_sentences(const Screen& screen, const Project& project) {
  const Findings& found = screen.findings;
  const std::string subject = shorten(screen.subject, 60);
  if (!found.faults) return {subject + ": the faults are not known."};
  if (!found.first) {
    return {found.open_faults == 0 ? subject + ": no faults were found."
                                   : fmt::format("{}: no recent faults, and {} older ones open.",
                                                 subject, grouped(found.older_open_faults))};
  }
  const std::string first = project.zone.format("%b %Y", *found.first);
  const std::string last = project.zone.format("%b %Y", *found.last);
  const int open = *found.open_faults;
  std::string second =
      fmt::format("{} {} open", open == 0 ? "None" : grouped(open), open > 1 ? "are" : "is");
  if (found.older_open_faults > 0)
    second += fmt::format(", counting {} from before that", grouped(found.older_open_faults));
  if (found.faults_per_week > 0) {
    second += ". " + arrival_phrase(*found.faults_per_week);
    if (found.share_open_after_four_weeks) {
      second += fmt::format(", and {:.0f}% of those are still open a month later",
                            100 * *found.share_open_after_four_weeks);
    }
  }
  return {fmt::format("{}: {} {}.", subject, counted(*found.faults, "fault"),
                      first == last ? "in " + first : "from " + first + " to " + last),
          second + "."};
}

std::string effort_phrase(double days) {
  if (days < 0.75) return "half a day or less";
  return days < 1.5 ? "about a day" : fmt::format("about {} days", whole(days));
}

std::string pace_phrase(double weeks) {
  if (weeks < 0.75) return "more than once a week";
  return weeks < 1.5 ? "every week or so" : fmt::format("every {} weeks or so", whole(weeks));
}

std::string span_phrase(const Replay& replayed) {
  const auto weeks = std::chrono::round<std::chrono::weeks>(replayed.to - replayed.from).count();
  if (weeks >= 100) return "two years";
  return weeks == 0 ? "a few days" : counted(weeks, "week");
}

Sentences advice_sentences(const Findings& found, const Project& project) {
  const Replay& replayed = *found.replayed;
  const std::string threshold = threshold_figure(found.threshold);
  const std::string call =
      fmt::format("For a team of {}, regroup would call a stop {}at about {} new open {}{}.",
                  project.team_size, project.sprints ? "in a sprint's planning, " : "", threshold,
                  threshold == "1" ? "fault" : "faults", project.weights ? ", by weight" : "");
  if (!found.effort_days)
    return {call, fmt::format("It would have called none in {}.", span_phrase(replayed))};
  const std::string stops = fmt::format(
      "{} in {}", counted(std::ssize(replayed.coordinations), "stop"), span_phrase(replayed));
  const std::string effort = effort_phrase(*found.effort_days);
  return {call, found.every_weeks ? fmt::format("That is {}, for {} each time: {}.",
                                                pace_phrase(*found.every_weeks), effort, stops)
                                  : fmt::format("That is {}. A stop takes {}.", stops, effort)};
}

Sentences assumption_sentences(const Screen& screen, const Project& project) {
  const policy::Costs& costs = project.costs;
  const auto hours = [](double number) {
    return rounded(number) + (rounded(number) == "1" ? " hour" : " hours");
  };
  return {fmt::format(
              "It assumes that a stop costs each developer {}, a fix takes {}, and an open fault "
              "costs the team {} a week. Change them with --set, as in --set costs.switch_hours=8.",
              hours(costs.switching), hours(costs.fix),
              hours(costs.carry_per_hour * project.calendar.week().count())),
          fmt::format(
              "{}A crew on rotation should give its own size.",
              screen.team_size_is_default ? "The team of 8 is a default: set --team-size. " : "")};
}

std::string screen_text(const Screen& screen, const Project& project, std::size_t notes_shown) {
  const Findings& found = screen.findings;
  std::ostringstream out;
  print_sentences(out, count_sentences(screen, project));
  Sentences notes = screen.notes;
  notes.resize(notes_shown);
  if (notes_shown < screen.notes.size())
    notes.emplace_back("--json has more notes on how it was read.");
  print_sentences(out, notes);
  out << '\n';
  if (found.threshold) {
    print_sentences(out, advice_sentences(found, project));
    print_replay_plot(out, *found.replayed, project);
    if (const Sentences costs = comparison_sentences(*found.replayed); !costs.empty())
      print_sentences(out << '\n', costs);
    print_sentences(out << '\n', assumption_sentences(screen, project));
  } else {
    print_sentences(out, {found.missing});
  }
  print_sentences(out << '\n', screen.remarks);
  // A command is not wrapped, so that it can be copied.
  out << "Next: " << one_line(screen.next) << '\n';
  return out.str();
}

}  // namespace

void print_screen(std::ostream& out, const Screen& screen, const Project& project) {
  for (std::size_t notes = screen.notes.size();; --notes) {
    const std::string text = screen_text(screen, project, notes);
    if (notes > 0 && std::count(text.begin(), text.end(), '\n') > screen_lines) continue;
    out << text;
    return;
  }
}

Json screen_json(const Screen& screen, const Project& project) {
  const Findings& found = screen.findings;
  // Without a threshold, "no calls" would be a claim about the team, and not about the data.
  Json json = Json::parse(json_text(project, found.threshold ? found.replayed : std::nullopt));
  json.update({{"team_size", project.team_size},
               {"faults", found.faults},
               {"open_faults", found.open_faults},
               {"faults_per_week", found.faults_per_week},
               {"share_open_after_four_weeks", found.share_open_after_four_weeks},
               {"threshold", found.threshold},
               {"every_weeks", found.every_weeks},
               {"effort_days", found.effort_days},
               {"missing", found.missing.empty() ? Json() : Json(found.missing)},
               {"notes", screen.notes},
               {"next", Json::array({screen.next})}});
  return json;
}

}  // namespace regroup::trial
