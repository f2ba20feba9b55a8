#pragma once

#include <span>
#include <string_view>

#include "daemon/store/database.hpp"

namespace regroup {

// Script n takes a database from version n to n + 1. A released script never changes.
[[nodiscard]] std::span<const std::string_view> migrations();

// Brings the database up to date, all or nothing. One from a newer version, or of another program,
// is refused untouched.
void migrate(Database& database, std::span<const std::string_view> scripts = migrations());

}  // namespace regroup
