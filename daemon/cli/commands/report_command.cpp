#include <ostream>

#include "connectors/base/errors.hpp"
#include "connectors/base/json_fields.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/report_file.hpp"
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
  write_report_file(args, page);
  if (!args.printed_receipt({{"file", path}}))
    print_sentences(args.environment.out, {"Wrote " + path + "; open it in a browser."});
  return 0;
}

}  // namespace regroup
