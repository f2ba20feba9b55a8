#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/file_options.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/decisions/importing.hpp"
#include "daemon/store/files.hpp"

namespace regroup {
namespace {

std::vector<std::string> import_sentences(const ImportResult& result, const Project& project,
                                          const ImportRequest& request) {
  const HistoryFileSummary& file = result.file;
  std::vector<std::string> sentences{
      fmt::format("Read {} of {} {}: {} and {}, {} of them open.", counted(file.rows, "row"),
                  file.format, file.syntax, counted(file.releases, "release"),
                  counted(file.faults, "fault"), grouped(file.open_faults)),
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

int import_command(const Invocation& args) {
  const Config config = args.load();
  const Project& project = args.project(config);
  const ImportRequest request{args.text("FILE"), file_options(args, project), args.text("--source"),
                              args.has("--dry-run"), args.has("--remove")};
  Database database =
      request.dry_run ? open_for_reading(config.database) : open_for_writing(config.database);
  const ImportResult result =
      import_history(database, config, project, request, args.environment.now());

  const HistoryFileSummary& file = result.file;
  if (!args.printed_receipt({{"format", file.format},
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
    print_sentences(args.environment.out, import_sentences(result, project, request));
  }
  return 0;
}

}  // namespace regroup
