// `import` and `export`.
#include <fmt/core.h>

#include "connectors/base/errors.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/review/importing.hpp"
#include "daemon/review/messages.hpp"
#include "daemon/store/files.hpp"

namespace regroup {
namespace {

HistoryFileOptions file_options(const Invocation& call, const Project& project) {
  using enum HistoryFileOptions::DateOrder;
  const std::string order = call.choice("--date-order", {"dmy", "mdy", "ymd"});
  return {.columns = call.list("--columns"),
          .bug_types = call.list("--bug-types"),
          .release_types = call.list("--release-types"),
          .closed_statuses = call.list("--closed-statuses"),
          .date_order = order.empty()    ? unknown
                        : order == "dmy" ? day_first
                        : order == "mdy" ? month_first
                                         : year_first,
          .zone = call.zone("--time-zone"),
          .usual_zone = project.zone,
          .encoding = call.text("--encoding")};
}

std::vector<std::string> import_sentences(const ImportResult& result, const Project& project,
                                          const ImportRequest& request) {
  const HistoryFileSummary& file = result.file;
  std::vector<std::string> sentences{
      fmt::format("Read {} of {} CSV: {} and {}, {} of them open.", counted(file.rows, "row"),
                  file.format, counted(file.releases, "release"), counted(file.faults, "fault"),
                  grouped(file.open_faults)),
      request.remove ? fmt::format("{} removed.", grouped(result.removed))
                     : fmt::format("{} new, {} changed, {} already stored.", grouped(result.added),
                                   grouped(result.changed), grouped(result.unchanged))};
  for (const auto& [reason, rows] : file.skipped)
    sentences.push_back(fmt::format("Skipped {}: {}.", counted(rows, "row"), reason));
  sentences.insert(sentences.end(), file.notes.begin(), file.notes.end());
  sentences.push_back(request.dry_run ? "This was a dry run: nothing was stored."
                                      : fmt::format("See the result with \"regroup status {}\".",
                                                    shell_word(project.name)));
  return sentences;
}

}  // namespace

int import_command(const Invocation& call) {
  const Config config = call.load();
  const Project& project = call.project(config);
  const ImportRequest request{call.text("FILE"), file_options(call, project), call.text("--source"),
                              call.has("--dry-run"), call.has("--remove")};
  Database database =
      request.dry_run ? open_for_reading(config.database) : open_for_writing(config.database);
  const ImportResult result = import_history(database, project, request, call.environment.now());

  const HistoryFileSummary& file = result.file;
  if (!call.printed_json({{"format", file.format},
                          {"rows", file.rows},
                          {"releases", file.releases},
                          {"faults", file.faults},
                          {"open_faults", file.open_faults},
                          {"added", result.added},
                          {"changed", result.changed},
                          {"unchanged", result.unchanged},
                          {"removed", result.removed},
                          {"skipped", file.skipped},
                          {"notes", file.notes},
                          {"dry_run", request.dry_run}})) {
    print_sentences(call.environment.out, import_sentences(result, project, request));
  }
  return 0;
}

int export_command(const Invocation& call) {
  if (call.has("--json")) throw InputError("export prints CSV only; leave out --json");
  const Config config = call.load();
  Database database = open_for_reading(config.database);
  export_history(database, call.project(config), call.environment.out);
  return 0;
}

}  // namespace regroup
