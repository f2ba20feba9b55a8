#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/store/files.hpp"

namespace regroup {

int health_command(const Invocation& args) {
  constexpr std::chrono::minutes longest_silence{2};  // As WatchdogSec in the systemd unit.
  const Config config = args.load();
  const bool running = daemon_is_running(config.database);
  const bool healthy = running && exists(config.database) &&
                       last_healthy(config.database) >= args.environment.now() - longest_silence;
  if (!args.printed_receipt({{"running", running}, {"healthy", healthy}})) {
    print_sentences(
        args.environment.out,
        {healthy   ? "The daemon is running."
         : running ? "The daemon is stuck, or cannot use its database; its log says which."
                   : fmt::format("No daemon is running on {}; start one with: regroup run",
                                 config.database.string())});
  }
  return healthy ? 0 : 1;
}

}  // namespace regroup
