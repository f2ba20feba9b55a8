#include "connectors/base/errors.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/report/history_export.hpp"
#include "daemon/store/files.hpp"

namespace regroup {

int export_command(const Invocation& args) {
  if (args.has("--json")) throw InputError("export prints CSV only; leave out --json");
  const Config config = args.load();
  Database database = open_for_reading(config.database);
  export_history(database, args.project(config), args.environment.out);
  return 0;
}

}  // namespace regroup
