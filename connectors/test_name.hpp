#pragma once

#include <string>
#include <string_view>

namespace regroup {

// A test's name as the failure ledger keeps it: on one line, of bounded length, and with "#" for
// the addresses, identity hashes and UUIDs that differ in each run. Such a name maps to itself.
[[nodiscard]] std::string lasting_test_name(std::string_view name);

}  // namespace regroup
