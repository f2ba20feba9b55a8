// `report` and `backup`, which write a file that the user names.
#include <fmt/core.h>

#include <fstream>
#include <iomanip>
#include <system_error>

#include "connectors/base/errors.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/store/files.hpp"
#include "daemon/web/project_page.hpp"

namespace regroup {
namespace {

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
  if (std::filesystem::exists(target) && !std::filesystem::is_empty(target) && !call.has("--force"))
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
