#include <fmt/format.h>

#include <algorithm>
#include <ostream>
#include <set>

#include "connectors/base/text.hpp"
#include "connectors/files/csv.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "policy/no_answer.hpp"

namespace regroup {
namespace {

PolicyAnswer solve_with(const Invocation& args, const std::vector<std::string>& overrides) {
  const Config config = args.load(overrides);
  return policy_answer(model_of(config, args.project(config), args.environment.now()));
}

std::string full_figure(std::optional<double> number) {
  return number ? fmt::format("{:.8g}", *number) : "";
}

// A sweep adds its value as the first column.
void print_policy_csv(std::ostream& out, const std::vector<PolicyAnswer>& answers) {
  const auto print = [&](CsvRow row, const std::string& first) {
    if (!first.empty()) row.insert(row.begin(), first);
    out << csv_line(row);
  };
  print({"release", "threshold", "coordination_probability", "fixed_schedule", "cost_per_release"},
        answers.front().key);
  for (const auto& [rolling, planned, no_answer, key, value] : answers) {
    if (!planned) {
      print({"", rolling ? full_figure(rolling->threshold) : "", "", "",
             rolling ? full_figure(rolling->cost_per_release) : ""},
            value);
      continue;
    }
    std::vector<bool> scheduled(planned->thresholds.size() + 1);
    for (const int release : planned->fixed_schedule.releases) scheduled.at(release) = true;
    for (std::size_t i = 0; i < planned->thresholds.size(); ++i) {
      print({std::to_string(i + 1), full_figure(planned->thresholds[i]),
             full_figure(planned->chances[i]), scheduled[i + 1] ? "1" : "0", ""},
            value);
    }
  }
}

std::string saving_share(const PlannedAnswer& answer) {
  const double fixed = answer.fixed_schedule.expected_cost;
  return fixed > 0 ? fmt::format("{:.1f}%", 100 * answer.saving / fixed) : "-";
}

void print_rolling(std::ostream& out, const RollingAnswer& answer) {
  if (!answer.cost_per_release) {
    return print_sentences(out, {fmt::format("No releases are known. For a team that can stop at "
                                             "any moment, the model's threshold is {}.",
                                             figure(answer.threshold))});
  }
  print_sentences(
      out, {fmt::format("The project has no last release. For a team that stops at releases, "
                        "the model's threshold is {}.",
                        figure(answer.threshold)),
            fmt::format("In the long run that costs {} person-hours for each release.",
                        figure(answer.cost_per_release))});
  TextRows phases{{"Phase from release", "and from hour", "Threshold"}};
  for (const RollingAnswer::Phase& phase : answer.phases)
    phases.push_back(
        {figure(phase.from_release), figure(phase.from_hours), figure(phase.threshold)});
  if (phases.size() > 1) print_table(out, phases);
}

void print_planned(std::ostream& out, const PlannedAnswer& answer) {
  const std::vector<double>& thresholds = answer.thresholds;
  out << "Stop at a release that finds this many open faults:\n\n";
  print_plot(out, thresholds);

  const std::size_t last = thresholds.size();
  TextRows rows{{"Release", "Threshold", "Chance of a stop"}};
  for (const std::size_t release :
       std::set<std::size_t>{1, last / 4, last / 2, last * 3 / 4, last - 1, last}) {
    if (release > 0)
      rows.push_back({grouped(static_cast<long long>(release)), rounded(thresholds[release - 1]),
                      fmt::format("{:.1f}%", 100 * answer.chances[release - 1])});
  }
  out << '\n';
  print_table(out, rows);
  out << '\n';
  const policy::FixedSchedule& schedule = answer.fixed_schedule;
  print_sentences(
      out,
      {fmt::format("Expected cost: {} person-hours, with {} stop{}.", figure(answer.expected_cost),
                   figure(answer.expected_coordinations),
                   figure(answer.expected_coordinations) == "1" ? "" : "s"),
       fmt::format("The best fixed schedule, of {}, costs {}; the thresholds save {} ({}).",
                   counted(std::ssize(schedule.releases), "stop"), figure(schedule.expected_cost),
                   figure(answer.saving), saving_share(answer))});
  if (!answer.thresholds_by_time.empty())
    print_sentences(out, {"The thresholds depend on elapsed time. These are for releases that come "
                          "on average time."});
  if (answer.threshold_error > 1e-3) {
    print_sentences(out,
                    {fmt::format("This model is hard to solve: thresholds may be off by {:.2g}%.",
                                 100 * answer.threshold_error)});
  }
  out << "Every release is in --json and --csv.\n";
}

void print_sweep(std::ostream& out, const std::vector<PolicyAnswer>& answers) {
  const bool any_plan = std::any_of(answers.begin(), answers.end(),
                                    [](const PolicyAnswer& answer) { return answer.planned; });
  const std::string& key = answers.front().key;
  TextRows rows{any_plan ? CsvRow{key, "First threshold", "Midway", "Stops", "Expected cost",
                                  "Fixed schedule", "Saving"}
                         : CsvRow{key, "Threshold", "Cost per release"}};
  std::vector<std::string> problems;
  for (const PolicyAnswer& answer : answers) {
    CsvRow row{answer.value};
    if (const std::optional<PlannedAnswer>& plan = answer.planned) {
      row.insert(row.end(), {figure(plan->thresholds.front()),
                             figure(plan->thresholds[(plan->thresholds.size() - 1) / 2]),
                             figure(plan->expected_coordinations), figure(plan->expected_cost),
                             figure(plan->fixed_schedule.expected_cost), saving_share(*plan)});
    } else if (const std::optional<RollingAnswer>& rolling = answer.rolling) {
      row.insert(row.end(), {figure(rolling->threshold),
                             figure(any_plan ? rolling->threshold : rolling->cost_per_release)});
    } else {
      problems.push_back(
          fmt::format("At {} there is no answer: {}.", answer.value, *answer.no_answer));
    }
    row.resize(rows.front().size(), "-");
    rows.push_back(std::move(row));
  }
  print_table(out, rows);
  print_sentences(out, problems);
}

std::string relation_to_calls(const Invocation& args) {
  const Config config = args.load();
  std::optional<double> in_force;
  // The model's answer stands even if the history cannot be read.
  static_cast<void>(error_of([&] {
    Database database = open_for_reading(config.database);
    const Transaction transaction(database, Transaction::Kind::read);
    in_force = take_snapshot(database, config, args.project(config), args.environment.now())
                   .advice.threshold_value();
  }));
  return fmt::format(
      R"(Calls {}go by {}, which also allows for the trend, the faults' ages, rare releases and sprints; see "regroup fit {}".)",
      args.has("--set") ? "would " : "",
      in_force ? "a threshold of " + threshold_figure(in_force) + " today"
               : "the threshold in the status",
      shell_word(args.text("PROJECT")));
}

std::vector<PolicyAnswer> sweep(const Invocation& args) {
  const std::string text = args.text("--sweep");
  const std::size_t equals = text.find('=');
  const std::string key = text.substr(0, equals);
  const std::vector<std::string> values = split(text.substr(equals + 1), ',');
  if (equals == std::string::npos || values.empty())
    args.fail("--sweep", "is not KEY=A,B,...; write one such as costs.switch_hours=7,14,28");
  std::vector<PolicyAnswer> answers;
  for (const std::string& value : values) {
    PolicyAnswer answer;
    try {
      answer = solve_with(args, {fmt::format("{}={}", key, value)});
    } catch (const policy::NoAnswer& error) {
      answer.no_answer = error.what();
    }
    answer.key = key;
    answer.value = value;
    answers.push_back(std::move(answer));
  }
  return answers;
}

}  // namespace

int policy_command(const Invocation& args) {
  const bool swept = args.has("--sweep");
  const std::vector<PolicyAnswer> answers = swept ? sweep(args) : std::vector{solve_with(args, {})};
  const PolicyAnswer& first = answers.front();
  if (args.printed_json(swept ? json_text(answers) : json_text(first))) return 0;
  std::ostream& out = args.environment.out;
  if (args.has("--csv"))
    print_policy_csv(out, answers);
  else if (swept)
    print_sweep(out, answers);
  else if (first.rolling)
    print_rolling(out, *first.rolling);
  else
    print_planned(out, *first.planned);
  if (!args.has("--csv")) print_sentences(out, {relation_to_calls(args)});
  return 0;
}

}  // namespace regroup
