#include "daemon/cli/report_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <fstream>
#include <iomanip>
#include <stdexcept>
#include <system_error>

#include "connectors/base/text.hpp"

namespace regroup {

void write_report_file(const Invocation& args, const std::string& page) {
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
}

}  // namespace regroup
