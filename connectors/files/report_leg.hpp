#pragma once

#include <string>
#include <string_view>

namespace regroup {

// A report's path, with "#" for what changes from build to build: numbers, dates and hashes. The
// version of a platform stays, as in "py311" or "jdk-17".
[[nodiscard]] std::string without_build_ids(std::string_view path);

// Takes the result of without_build_ids, and drops what changes though it is no number: the names
// of months and weekdays, random folders, and the folder of an early attempt.
[[nodiscard]] std::string without_passing_words(std::string_view path);

// Microsoft.Testing.Platform keeps all attempts but the last under "Retries/RANDOM/NUMBER/".
// Returns the path of the last attempt, and any other path unchanged.
[[nodiscard]] std::string last_attempt_of(std::string_view path);

}  // namespace regroup
