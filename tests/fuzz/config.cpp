#include "daemon/config/config.hpp"

#include "connectors/base/errors.hpp"
#include "tests/fuzz/target.hpp"

void regroup::fuzz(const std::string& input) {
  // A made-up pattern would search this machine's folders.
  if (input.find("include") != std::string::npos) return;
  const std::filesystem::path file = as_file(input);
  try {
    const std::string main = "defaults: {team_size: 3}\ninclude: " + file.string();
    static_cast<void>(parse_config(main, "main", {}));
  } catch (const InputError&) {
    // The input need not be fit for an included file.
  }
  std::vector<std::string> mistakes;
  static_cast<void>(load_config(file, {.mistakes = &mistakes}));
  // The first mistake throws here, so `check` must not have found any in what gets past.
  require(!load_config(file).projects.empty() && mistakes.empty());
}
