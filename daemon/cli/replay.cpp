#include "daemon/advisor/replay.hpp"

#include <fmt/core.h>

#include <ostream>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/review/snapshot.hpp"
#include "daemon/store/files.hpp"

namespace regroup {
namespace {

Json replay_json(const Project& project, const std::optional<Replay>& result) {
  Json json{{"project", project.name},        {"from", nullptr},         {"to", nullptr},
            {"coordinations", Json::array()}, {"alerts", Json::array()}, {"rules", Json::array()}};
  if (!result) return json;
  json.update({{"from", result->from}, {"to", result->to}});
  for (const Replay::Point& point : result->coordinations) {
    json["coordinations"].push_back(point.at);
    json["alerts"].push_back({{"at", point.at},
                              {"release", point.release},
                              {"faults", point.faults},
                              {"threshold", point.threshold}});
  }
  const double best = result->costs.back().cost;
  for (const RuleCost& rule : result->costs) {
    json["rules"].push_back({{"rule", rule.rule},
                             {"label", rule.label},
                             {"coordinations", rule.coordinations},
                             {"fault_weeks", rule.fault_weeks},
                             {"modelled_cost", rule.cost},
                             {"ratio_to_best_cap", best > 0 ? Json(rule.cost / best) : Json()}});
  }
  return json;
}

}  // namespace

int replay_command(const Invocation& call) {
  const Config config = call.load();
  const Project& project = call.project(config);
  const std::optional<Instant> asked = call.time("--from", project.zone);
  Database database = open_for_reading(config.database);
  const History history = [&] {
    const Transaction transaction(database, Transaction::Kind::read);
    return load_snapshot(database, config, project, call.environment.now()).history;
  }();
  const std::optional<Replay> result =
      replay(project, history, asked ? *asked : project.start.value_or(Instant{}));
  if (call.printed_json(replay_json(project, result))) return 0;

  std::ostream& out = call.environment.out;
  const std::optional<Instant> first = history.first_event();
  if (result) {
    print_sentences(out,
                    {fmt::format("From {} to {}, regroup would have called for {}.",
                                 project.local_date(result->from), project.local_date(result->to),
                                 counted(std::ssize(result->coordinations), "coordination"))});
    TextRows rows{{"Time", "Release", "Faults", "Threshold"}};
    for (const Replay::Point& point : result->coordinations)
      rows.push_back({project.local_time(point.at), grouped(point.release), grouped(point.faults),
                      rounded(*point.threshold)});
    if (rows.size() > 1) print_table(out << '\n', rows);
    if (result->to - result->from < std::chrono::weeks{1})
      out << "That is under a week, and too short to compare rules.\n";
    else
      print_table(out << '\n', rule_rows(result->costs));
    print_sentences(out << '\n', {std::string(modelled_cost_caveat)});
  } else {
    out << (first ? "Nothing happened in that time.\n"
                  : "There is no history to replay; run \"regroup run --once\" or \"regroup "
                    "import\".\n");
  }
  if (first && (!result || (!asked && result->from > *first)))
    out << fmt::format("To replay all that is stored, add --from {}.\n",
                       project.local_date(*first));
  return 0;
}

}  // namespace regroup
