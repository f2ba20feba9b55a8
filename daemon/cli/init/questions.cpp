#include "daemon/cli/init/questions.hpp"

#include <fmt/format.h>

#include <istream>
#include <ostream>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"

namespace regroup::init {

void ask(Invocation& args, const std::string& option, std::string_view question) {
  if (args.has(option) || !args.environment.interactive) return;
  args.environment.err << question << ' ' << std::flush;
  std::string answer;
  std::getline(args.environment.in, answer);
  if (!trim(answer).empty()) args.values[option] = {std::string(trim(answer))};
}

std::string variable_name(const Invocation& args, std::string_view option,
                          const std::string& usual) {
  const std::string name = args.text(option);
  if (name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") != std::string::npos) {
    throw InputError(fmt::format(
        "{} takes the name of a variable, such as {}, and not the token itself", option, usual));
  }
  return name.empty() ? usual : name;
}

}  // namespace regroup::init
