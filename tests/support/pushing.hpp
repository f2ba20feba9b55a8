#pragma once

#include <string>

#include "connectors/sources/polling/feed.hpp"
#include "tests/support/workspace.hpp"

namespace regroup {

// Pushes `body` to the first source of the project "app", as the daemon would store it, but without
// HTTP. Returns the receipt, or the error.
std::string push_to(Workspace& work, const std::string& body, Push push = {});

// A JUnit report with a test for each letter. A capital fails.
[[nodiscard]] std::string junit_of(const std::string& tests);

}  // namespace regroup
