#include <fmt/format.h>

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

int report_command(const Invocation& args) {
  const Config config = args.load();
  Database database = open_for_reading(config.database);
  const std::string page =
      project_report(database, config, args.project(config), args.environment.now());
  if (!args.has("--output")) {
    if (args.has("--json"))
      throw InputError("the report is HTML; add --output FILE, or leave out --json");
    args.environment.out << page;
    return 0;
  }
  args.protect_own_files("--output", config);
  const std::string path = args.text("--output");
  if (std::string word; std::filesystem::is_regular_file(path) &&
                        std::ifstream(path) >> std::setw(20) >> word && word != "<!DOCTYPE" &&
                        !lowercase(path).ends_with(".html")) {
    args.fail("--output", "exists, and is no report; name another file");
  }
  if (std::ofstream file(path); !(file << page << std::flush)) {
    throw std::runtime_error(fmt::format("{}: cannot write it ({}); check its folder", path,
                                         std::generic_category().message(errno)));
  }
  if (!args.printed_receipt({{"file", path}}))
    print_sentences(args.environment.out, {"Wrote " + path + "; open it in a browser."});
  return 0;
}

}  // namespace regroup
