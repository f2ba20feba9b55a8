#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "connectors/base/json.hpp"
#include "daemon/cli/try/findings.hpp"

namespace regroup::trial {

// All that `try` has to say.
struct Screen {
  std::string subject;  // The file's name, or the address.
  Findings findings;
  std::vector<std::string> notes;  // On how the data was read, the weightiest first.
  bool team_size_is_default = false;
  std::vector<std::string> remarks;  // Sentences that come just before the commands.
  std::string next;                  // The command that would set it up.
};

// Keeps to 32 lines, by leaving out notes if need be.
void print_screen(std::ostream& out, const Screen& screen, const Project& project);
// Its fields are released: add, but never rename or remove.
[[nodiscard]] Json screen_json(const Screen& screen, const Project& project);

}  // namespace regroup::trial
