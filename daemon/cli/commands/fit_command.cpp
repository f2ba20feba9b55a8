#include <fmt/format.h>

#include <ostream>

#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/wording/explanation_sentences.hpp"

namespace regroup {

int fit_command(const Invocation& args) {
  const Config config = args.load();
  const Project& project = args.project(config);
  const Instant now = args.environment.now();
  Database database = open_for_reading(config.database);
  const Transaction transaction(database, Transaction::Kind::read);
  const Advice advice = take_snapshot(database, config, project, now).advice;
  const Explanation explanation = explain(project, advice, now);
  if (args.printed_json(json_text(project, advice.threshold_value(), explanation))) return 0;

  std::ostream& out = args.environment.out;
  print_sentences(out, {advice.threshold ? fmt::format("{}: the threshold is {}.", project.name,
                                                       threshold_figure(advice.threshold_value()))
                                         : fmt::format("{} has no threshold: {}.", project.name,
                                                       advice.no_threshold)});
  print_sentences(out, derivation_sentences(explanation, advice.threshold_value()), "  ");
  print_sentences(
      out,
      {advice.fitted_to
           ? fmt::format("The fits end at the last {}, on {}: {} ago.",
                         advice.fitted_to > advice.last_event ? "good poll" : "event",
                         project.local_date(*advice.fitted_to),
                         format_span(now - *advice.fitted_to))
           : R"(There is no history to fit; run "regroup run --once" or "regroup import".)"},
      "  ");
  print_fits(out, explanation);
  return 0;
}

}  // namespace regroup
