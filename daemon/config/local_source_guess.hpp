#pragma once

#include <string>
#include <vector>

#include "daemon/config/source_guess.hpp"

namespace regroup {

// The types of source that read a path of this machine.
[[nodiscard]] const std::vector<std::string>& local_source_types();

// Whether `place` is a path, and not a server's address with its scheme left out.
[[nodiscard]] bool is_local_place(const std::string& place);

// Takes a clone, a file, a folder of files, or a pattern. `type` may be empty. The path is made
// absolute, so that the configuration can move. Throws InputError if `place` can be none of these.
[[nodiscard]] SourceGuess guess_local_source(const std::string& place, const std::string& type);

}  // namespace regroup
