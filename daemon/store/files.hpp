#pragma once

#include <filesystem>

#include "connectors/base/handles.hpp"
#include "daemon/store/database.hpp"

// The database as a file: opening, locking and copying it. Failures throw StoreError.
namespace regroup {

// Creates the file if need be, for whoever owns its folder.
[[nodiscard]] Database open_for_writing(const std::filesystem::path& path);
// Creates nothing: a missing file reads as an empty database.
[[nodiscard]] Database open_for_reading(const std::filesystem::path& path);

// Makes this process the database's one daemon, for as long as the result lives.
[[nodiscard]] FileDescriptor lock_for_daemon(const std::filesystem::path& database);
[[nodiscard]] bool daemon_is_running(const std::filesystem::path& database);
// The time of the lock's file says when the daemon last worked without trouble.
void note_healthy(const FileDescriptor& lock, Instant now);
[[nodiscard]] std::optional<Instant> last_healthy(const std::filesystem::path& database);
// The lock's file says which version of the configuration is in force.
void note_settings_in_force(const FileDescriptor& lock, const std::string& version);
[[nodiscard]] bool daemon_runs_other_settings(const std::filesystem::path& database,
                                              const std::string& version);

// The key that signs answer links, made at need. It has a file of its own, since the database
// holds no secret.
[[nodiscard]] std::string answer_key_beside(const std::filesystem::path& database);

// Writes a consistent, checked copy to `target`, which appears whole or not at all.
void back_up(Database& database, const std::filesystem::path& target);

}  // namespace regroup
