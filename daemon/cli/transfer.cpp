// `import`, `export`, `report` and `backup`: data in and out as files.
#include <fmt/core.h>

#include <fstream>
#include <iomanip>
#include <system_error>

#include "connectors/base/errors.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/review/importing.hpp"
#include "daemon/review/messages.hpp"
#include "daemon/store/files.hpp"
#include "daemon/web/project_page.hpp"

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

void protect_own_files(const Invocation& call, std::string_view option, const Config& config) {
  const std::string database = config.database.string();
  for (const std::string& own :
       {database, database + "-wal", database + "-shm", database + ".lock", config.file.string()}) {
    std::error_code absent;
    if (std::filesystem::equivalent(own, call.text(option), absent))
      call.fail(option, "is regroup's own database or configuration; name another file");
  }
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

int report_command(const Invocation& call) {
  const Config config = call.load();
  Database database = open_for_reading(config.database);
  const std::string page =
      project_page(database, config, call.project(config), call.environment.now(), PageUse::file);
  if (!call.has("--output")) {
    if (call.has("--json"))
      throw InputError("the report is HTML; add --output FILE, or leave out --json");
    call.environment.out << page;
    return 0;
  }
  protect_own_files(call, "--output", config);
  const std::string path = call.text("--output");
  if (std::string word; std::filesystem::is_regular_file(path) &&
                        std::ifstream(path) >> std::setw(20) >> word && word != "<!DOCTYPE" &&
                        !lowercase(path).ends_with(".html")) {
    call.fail("--output", "exists, and is no report; name another file");
  }
  if (std::ofstream file(path); !(file << page << std::flush)) {
    throw std::runtime_error(fmt::format("{}: cannot write it ({}); check its folder", path,
                                         std::generic_category().message(errno)));
  }
  if (!call.printed_json({{"file", path}}))
    print_sentences(call.environment.out, {"Wrote " + path + "; open it in a browser."});
  return 0;
}

int backup_command(const Invocation& call) {
  const Config config = call.load();
  const std::string target = call.text("FILE");
  protect_own_files(call, "FILE", config);
  if (std::filesystem::is_directory(target)) call.fail("FILE", "is a folder; name a file in it");
  if (std::filesystem::exists(target) && !call.has("--force"))
    call.fail("FILE", "exists; name another file, or replace it with --force");
  Database database = open_for_reading(config.database);
  if (database.path().empty())
    throw StoreError(
        config.database.string() +
        ": there is no database to copy yet; \"regroup run\" or \"regroup import\" creates it");
  back_up(database, target);
  if (!call.printed_json({{"file", target}, {"bytes", std::filesystem::file_size(target)}}))
    print_sentences(call.environment.out, {"Wrote a checked copy to " + target + "."});
  return 0;
}

}  // namespace regroup
