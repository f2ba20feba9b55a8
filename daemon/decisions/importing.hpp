#pragma once

#include <filesystem>
#include <string>

#include "connectors/files/history_file.hpp"
#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

struct ImportRequest {
  std::filesystem::path file;
  HistoryFileOptions options;
  std::string source;  // To join the rows to; may be empty.
  bool dry_run = false;
  bool remove = false;  // Take the file's rows out again.
};

struct ImportResult {
  HistoryFileSummary file;
  long long added = 0;
  long long changed = 0;
  long long unchanged = 0;
  long long removed = 0;
};

// All or nothing. Throws InputError for a bad row, and for rows that a source would count again.
ImportResult import_history(Database& database, const Config& config, const Project& project,
                            const ImportRequest& request, Instant now);

}  // namespace regroup
