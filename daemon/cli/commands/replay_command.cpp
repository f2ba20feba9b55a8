
#include <fmt/format.h>

#include <ostream>

#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/snapshot.hpp"
#include "daemon/wording/replay_sentences.hpp"

namespace regroup {

int replay_command(const Invocation& args) {
  const Config config = args.load();
  const Project& project = args.project(config);
  const std::optional<Instant> asked = args.time("--from", project.zone);
  Database database = open_for_reading(config.database);
  const History history = [&] {
    const Transaction transaction(database, Transaction::Kind::read);
    return load_snapshot(database, config, project, args.environment.now()).history;
  }();
  const bool before_start = !asked && leaves_too_little(history, project.start);
  const std::optional<Instant> from = asked          ? asked
                                      : before_start ? usable_history_start(history)
                                                     : project.start;
  const std::optional<Replay> result = replay(project, history, from.value_or(Instant{}));
  if (args.printed_json(json_text(project, result))) return 0;

  std::ostream& out = args.environment.out;
  const std::optional<Instant> first = history.first_event();
  if (before_start) print_sentences(out, {before_start_sentence(project, *project.start)});
  if (result) {
    print_sentences(out,
                    {fmt::format("From {} to {}, regroup would have called for {}.",
                                 project.local_date(result->from), project.local_date(result->to),
                                 counted(std::ssize(result->coordinations), "stop"))});
    TextRows rows{{"Time", "Release", "Faults", "Threshold"}};
    for (const Replay::Point& point : result->coordinations)
      rows.push_back({project.local_time(point.at), grouped(point.release),
                      faults_figure(point.faults,
                                    project.weights ? std::optional(point.weight) : std::nullopt),
                      threshold_figure(point.threshold)});
    if (rows.size() > 1) print_table(out << '\n', rows);
    if (result->to - result->from >= std::chrono::weeks{1})
      print_table(out << '\n', rule_rows(*result));
    print_sentences(out << '\n', comparison_sentences(*result));
    print_sentences(out, {std::string(modelled_cost_caveat), std::string(small_crew_caveat)});
  } else {
    out << (first ? "Nothing happened in that time.\n"
            : history.synced && !project.sources.empty()
                ? "The sources gave no history to replay; see why with \"regroup check "
                  "--connect\".\n"
                : "There is no history to replay; run \"regroup run --once\" or \"regroup "
                  "import\".\n");
  }
  if (first && (!result || (!asked && !before_start && result->from > *first)))
    out << fmt::format("To replay all that is stored, add --from {}.\n",
                       project.local_date(*first));
  return 0;
}

}  // namespace regroup
