#include "daemon/store/schema.hpp"

#include <fmt/format.h>

#include <array>

#include "daemon/store/formats.hpp"

namespace regroup {
namespace {

constexpr int application_id = 0x72677270;  // "rgrp"

std::size_t checked_version(Database& database, std::size_t newest) {
  std::int64_t version = 0;
  int owner = 0;
  int tables = 0;
  database
      .query(
          "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema) FROM "
          "pragma_user_version, pragma_application_id")
      .next(version, owner, tables);
  if (version > static_cast<std::int64_t>(newest)) {
    throw StoreError(
        fmt::format("{}: it was written by a newer regroup (format {}, where this one reads up to "
                    "{}), and was left untouched; upgrade regroup, or restore an older backup",
                    database.path().string(), version, newest));
  }
  if (version < 0 || (owner != application_id && (tables > 0 || version > 0))) {
    throw StoreError(
        fmt::format("{}: it is another program's database, and was left untouched; set database to "
                    "another file",
                    database.path().string()));
  }
  return static_cast<std::size_t>(version);
}

// The released script for format 2 looks up each call in a temporary table without an index, which
// takes quadratic time. The script itself creates and drops that table, so it is run in two parts.
void run_migration(Database& database, std::string_view script) {
  if (script == version_2) {
    const std::size_t lookups = script.find("UPDATE calls SET memory");
    database.execute(std::string(script.substr(0, lookups)));
    database.execute("CREATE INDEX temp.lists_by_call ON lists (call)");
    script.remove_prefix(lookups);
  }
  database.execute(std::string(script));
}

}  // namespace

std::span<const std::string_view> migrations() {
  static constexpr std::array scripts{version_1, version_2, version_3};
  return scripts;
}

void migrate(Database& database, std::span<const std::string_view> scripts) {
  if (checked_version(database, scripts.size()) == scripts.size()) return;
  Transaction transaction(database, Transaction::Kind::durable);
  // Another process may have been quicker.
  for (const std::string_view script : scripts.subspan(checked_version(database, scripts.size()))) {
    run_migration(database, script);
  }
  database.execute(fmt::format("PRAGMA user_version = {}; PRAGMA application_id = {}",
                               scripts.size(), application_id));
  transaction.commit();
}

}  // namespace regroup
