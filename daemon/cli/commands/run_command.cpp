#include "daemon/cli/command.hpp"
#include "daemon/service/service.hpp"

namespace regroup {

int run_command(const Invocation& args) {
  return run_service(find_config(args.text("--config")), args.environment, args.has("--once")) ? 0
                                                                                               : 1;
}

}  // namespace regroup
