#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "policy/staffing.hpp"

namespace regroup {
namespace {

std::vector<std::string> plan_verdict(const policy::StaffingPlan& plan,
                                      const policy::TeamOption& fastest, Hours deadline) {
  if (plan.smallest_team)
    return {fmt::format("The smallest team that is expected to finish in {} hours has {}.",
                        rounded(deadline.count()), counted(*plan.smallest_team, "developer"))};
  const std::string none = fmt::format(
      "No team is expected to finish in {} hours with every fault fixed; the fastest, of {}, needs "
      "{}.",
      rounded(deadline.count()), fastest.size, rounded(fastest.duration.count()));
  if (!plan.compromise) return {none, "Shipping faults would not meet the deadline either."};
  const auto [size, last, shipped] = *plan.compromise;
  return {none, fmt::format("The fewest faults ship with a team of {} that {}: about {}.", size,
                            last == 0 ? "never coordinates"
                                      : fmt::format("last coordinates at release {}", last),
                            rounded(shipped))};
}

}  // namespace

int plan_command(const Invocation& args) {
  const Config config = args.load();
  const Project& project = args.project(config);
  const Hours effort = *args.duration("--effort", project.day_lengths());
  const Hours deadline = *args.duration("--deadline", project.day_lengths());
  policy::Model model = model_of(config, project, args.environment.now()).model;
  if (!model.releases)
    throw InputError(project.name +
                     " has no last release to plan for; set modules, or add --set modules=20");
  if (model.phases.empty())
    model.phases = {{policy::poisson_gaps(Hours{1})}};  // The effort sets the mean.
  const policy::StaffingPlan plan = policy::plan_staffing(model, effort, deadline);
  if (args.printed_json(json_text(plan, deadline))) return 0;

  const policy::TeamOption& fastest =
      *std::min_element(plan.options.begin(), plan.options.end(),
                        [](const auto& a, const auto& b) { return a.duration < b.duration; });
  const int focus = plan.smallest_team.value_or(fastest.size);
  TextRows rows{{"Team", "Mean gap (h)", "Stops and fixes (h)", "Duration (h)", "In time"}};
  for (const policy::TeamOption& option : plan.options) {
    const bool landmark =
        option.size == 1 || (option.size % 5 == 0 && option.size <= std::max(20, 2 * focus));
    if (!landmark && std::abs(option.size - focus) > 2) continue;
    rows.push_back({grouped(option.size), rounded(option.mean_gap.count()),
                    rounded(option.coordination_effort), rounded(option.duration.count()),
                    option.duration <= deadline ? "yes" : "no"});
  }
  print_sentences(args.environment.out, plan_verdict(plan, fastest, deadline));
  args.environment.out << '\n';
  print_table(args.environment.out, rows);
  return 0;
}

}  // namespace regroup
