#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/csv.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/policy_answer.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/review/standing.hpp"
#include "policy/no_answer.hpp"

namespace regroup {
namespace {

Json solve_with(const Invocation& call, const std::vector<std::string>& overrides) {
  const Config config = call.load(overrides);
  return policy_answer(model_of(config, call.project(config), call.environment.now()));
}

std::string full_figure(const JsonView& number) {
  return number.present() ? fmt::format("{:.8g}", *number.number()) : "";
}

// A sweep adds its value as the first column.
void print_policy_csv(std::ostream& out, const std::vector<JsonView>& answers) {
  const auto print = [&](CsvRow row, const JsonView& first) {
    if (first.present()) row.insert(row.begin(), first.text());
    out << csv_line(row);
  };
  print({"release", "threshold", "coordination_probability", "fixed_schedule", "cost_per_release"},
        answers.front()["key"]);
  for (const JsonView& answer : answers) {
    if (!answer["thresholds"].present())
      print({"", full_figure(answer["threshold"]), "", "", full_figure(answer["cost_per_release"])},
            answer["value"]);
    const std::vector<JsonView> thresholds = answer["thresholds"].items();
    const std::vector<JsonView> chances = answer["coordination_probability"].items();
    std::vector<bool> scheduled(thresholds.size() + 1);
    for (const JsonView& release : answer["fixed_schedule"]["releases"].items())
      scheduled.at(*release.integer()) = true;
    for (std::size_t i = 0; i < thresholds.size(); ++i) {
      print({std::to_string(i + 1), full_figure(thresholds[i]), full_figure(chances[i]),
             scheduled[i + 1] ? "1" : "0", ""},
            answer["value"]);
    }
  }
}

std::string saving_share(const JsonView& answer) {
  const double fixed = answer["fixed_schedule"]["expected_cost"].number().value_or(0);
  return fixed > 0 ? fmt::format("{:.1f}%", 100 * *answer["saving"].number() / fixed) : "-";
}

void print_rolling(std::ostream& out, const JsonView& answer) {
  if (!answer["cost_per_release"].present()) {
    return print_sentences(out,
                           {fmt::format("The gaps between releases are not known. A team that can "
                                        "stop at any moment should coordinate at {} open faults.",
                                        figure(answer["threshold"]))});
  }
  print_sentences(
      out,
      {fmt::format(
           "The project is rolling. Coordinate at a release that finds {} or more open faults.",
           figure(answer["threshold"])),
       fmt::format("In the long run that costs {} person-hours for each release.",
                   figure(answer["cost_per_release"]))});
  if (answer["rare_release_factor"].number() > 1) {
    print_sentences(
        out,
        {fmt::format(
            "Releases are rare: where the daemon watches between them, it multiplies this by {}.",
            figure(answer["rare_release_factor"]))});
  }
  TextRows phases{{"Phase from release", "and from hour", "Threshold"}};
  for (const JsonView& phase : answer["phases"].items())
    phases.push_back(
        {figure(phase["from_release"]), figure(phase["from_hours"]), figure(phase["threshold"])});
  if (phases.size() > 1) print_table(out, phases);
}

void print_planned(std::ostream& out, const JsonView& answer) {
  std::vector<double> thresholds;
  for (const JsonView& threshold : answer["thresholds"].items())
    thresholds.push_back(*threshold.number());
  out << "Coordinate at a release that finds this many open faults:\n\n";
  print_plot(out, thresholds);
  const std::vector<JsonView> chances = answer["coordination_probability"].items();
  const std::size_t last = thresholds.size();
  TextRows rows{{"Release", "Threshold", "Chance of coordinating"}};
  for (const std::size_t release :
       std::set<std::size_t>{1, last / 4, last / 2, last * 3 / 4, last - 1, last}) {
    if (release > 0)
      rows.push_back({grouped(static_cast<long long>(release)), rounded(thresholds[release - 1]),
                      fmt::format("{:.1f}%", 100 * *chances[release - 1].number())});
  }
  out << '\n';
  print_table(out, rows);
  out << '\n';
  const JsonView schedule = answer["fixed_schedule"];
  print_sentences(
      out, {fmt::format("Expected cost: {} person-hours, with {} coordinations.",
                        figure(answer["expected_cost"]), figure(answer["expected_coordinations"])),
            fmt::format("The best fixed schedule, of {}, costs {}; the thresholds save {} ({}).",
                        counted(std::ssize(schedule["releases"].items()), "coordination"),
                        figure(schedule["expected_cost"]), figure(answer["saving"]),
                        saving_share(answer))});
  if (answer["thresholds_by_time"].present())
    print_sentences(out, {"The thresholds depend on elapsed time. These are for releases that come "
                          "on average time."});
  if (answer["estimated_error"]["thresholds"].number() > 1e-3) {
    print_sentences(out,
                    {fmt::format("This model is hard to solve: thresholds may be off by {:.2g}%.",
                                 100 * *answer["estimated_error"]["thresholds"].number())});
  }
  out << "Every release is in --json and --csv.\n";
}

void print_sweep(std::ostream& out, const std::vector<JsonView>& answers) {
  const bool planned = std::any_of(answers.begin(), answers.end(), [](const JsonView& answer) {
    return answer["thresholds"].present();
  });
  const std::string key = answers.front()["key"].text();
  TextRows rows{planned ? CsvRow{key, "First threshold", "Midway", "Coordinations", "Expected cost",
                                 "Fixed schedule", "Saving"}
                        : CsvRow{key, "Threshold", "Cost per release"}};
  std::vector<std::string> problems;
  for (const JsonView& answer : answers) {
    const std::string value = answer["value"].text();
    std::vector<JsonView> thresholds = answer["thresholds"].items();
    if (thresholds.empty()) thresholds.push_back(answer["threshold"]);
    rows.push_back(
        planned ? CsvRow{value, figure(thresholds.front()),
                         figure(thresholds[(thresholds.size() - 1) / 2]),
                         figure(answer["expected_coordinations"]), figure(answer["expected_cost"]),
                         figure(answer["fixed_schedule"]["expected_cost"]), saving_share(answer)}
                : CsvRow{value, figure(answer["threshold"]), figure(answer["cost_per_release"])});
    if (answer["no_answer"].present())
      problems.push_back(
          fmt::format("At {} there is no answer: {}.", value, answer["no_answer"].text()));
  }
  print_table(out, rows);
  print_sentences(out, problems);
}

Json sweep(const Invocation& call) {
  const std::string text = call.text("--sweep");
  const std::size_t equals = text.find('=');
  const std::string key = text.substr(0, equals);
  const std::vector<std::string> values = split(text.substr(equals + 1), ',');
  if (equals == std::string::npos || values.empty())
    call.fail("--sweep", "is not KEY=A,B,...; write one such as costs.switch_hours=7,14,28");
  Json answers = Json::array();
  for (const std::string& value : values) {
    Json answer{{"key", key}, {"value", value}};
    try {
      answer.update(solve_with(call, {fmt::format("{}={}", key, value)}));
    } catch (const policy::NoAnswer& error) {
      answer["no_answer"] = error.what();
    }
    answers.push_back(std::move(answer));
  }
  return answers;
}

}  // namespace

int policy_command(const Invocation& call) {
  const bool swept = call.has("--sweep");
  const Json result = swept ? sweep(call) : solve_with(call, {});
  if (call.printed_json(result)) return 0;
  std::ostream& out = call.environment.out;
  const JsonView view = view_of(result);
  if (call.has("--csv"))
    print_policy_csv(out, swept ? view.items() : std::vector{view});
  else if (swept)
    print_sweep(out, view.items());
  else if (view["rolling"].is_true())
    print_rolling(out, view);
  else
    print_planned(out, view);
  return 0;
}

}  // namespace regroup
