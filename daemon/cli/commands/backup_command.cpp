#include "connectors/base/json_fields.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/store/files.hpp"

namespace regroup {

int backup_command(const Invocation& args) {
  const Config config = args.load();
  const std::string target = args.text("FILE");
  args.protect_own_files("FILE", config);
  if (std::filesystem::is_directory(target)) args.fail("FILE", "is a folder; name a file in it");
  if (std::filesystem::exists(target) && !std::filesystem::is_empty(target) && !args.has("--force"))
    args.fail("FILE", "exists; name another file, or replace it with --force");
  Database database = open_for_reading(config.database);
  if (database.path().empty())
    throw StoreError(
        config.database.string() +
        ": there is no database to copy yet; \"regroup run\" or \"regroup import\" creates it");
  back_up(database, target);
  if (!args.printed_receipt({{"file", target}, {"bytes", std::filesystem::file_size(target)}}))
    print_sentences(args.environment.out, {"Wrote a checked copy to " + target + "."});
  return 0;
}

}  // namespace regroup
