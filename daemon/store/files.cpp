#include "daemon/store/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "connectors/base/crypto.hpp"
#include "daemon/store/schema.hpp"

namespace regroup {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_file(const fs::path& path, std::string_view action) {
  throw StoreError(
      fmt::format("{}: cannot {} ({}); check that its folder exists and has room, and that this "
                  "user may write there",
                  path.string(), action, std::generic_category().message(errno)));
}

// Root's commands must not leave files that the service cannot open, nor a colleague's.
void create_if_missing(const fs::path& path) {
  const fs::path folder_path = absolute(path).parent_path();
  std::error_code reported_below;
  create_directories(folder_path, reported_below);
  const FileDescriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0660));
  if (!file && errno == EEXIST) return;
  struct stat folder {};
  if (!file || stat(folder_path.c_str(), &folder) != 0) refuse_file(path, "create it");
  if (geteuid() == 0 && folder.st_uid != 0 && fchown(file.get(), folder.st_uid, folder.st_gid) != 0)
    refuse_file(path, "give it to the folder's owner");
  if ((folder.st_mode & S_ISGID) != 0 && fchmod(file.get(), 0660) != 0)
    refuse_file(path, "share it with the folder's group");
}

fs::path lock_path(const fs::path& database) {
  std::error_code error;
  const fs::path real = weakly_canonical(database, error);
  return (error ? database : real).string() + ".lock";
}

struct flock whole_file_lock() {
  return {.l_type = F_WRLCK, .l_whence = SEEK_SET};
}

Database open_current(const fs::path& path) {
  Database database(path);
  migrate(database);
  return database;
}

}  // namespace

Database open_for_writing(const fs::path& path) {
  create_if_missing(path);
  Database database = open_current(path);
  database.execute(
      "PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 8388608");
  return database;
}

Database open_for_reading(const fs::path& path) {
  std::error_code error;
  const bool absent = file_size(path, error) == 0 || error == std::errc::no_such_file_or_directory;
  return open_current(absent ? fs::path() : path);
}

FileDescriptor lock_for_daemon(const fs::path& database) {
  const fs::path path = lock_path(database);
  create_if_missing(path);
  FileDescriptor file(open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW));
  if (!file) refuse_file(path, "open it");
  struct flock lock = whole_file_lock();
  if (fcntl(file.get(), F_OFD_SETLK, &lock) == 0) return file;
  if (errno != EAGAIN && errno != EACCES) refuse_file(path, "lock it");
  throw StoreError(
      fmt::format("{}: another regroup is already running on this database; stop it first, or set "
                  "database to another file",
                  database.string()));
}

bool daemon_is_running(const fs::path& database) {
  const FileDescriptor file(open(lock_path(database).c_str(), O_RDONLY | O_CLOEXEC));
  struct flock lock = whole_file_lock();
  return file && fcntl(file.get(), F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

void note_healthy(const FileDescriptor& lock, Instant now) {
  const std::array<timespec, 2> times{{{.tv_nsec = UTIME_OMIT}, {.tv_sec = unix_seconds(now)}}};
  // Only the file's owner may choose the time. Anyone who can write to it may set the present one.
  if (futimens(lock.get(), times.data()) != 0) futimens(lock.get(), nullptr);
}

std::optional<Instant> last_healthy(const fs::path& database) {
  struct stat file {};
  if (stat(lock_path(database).c_str(), &file) != 0) return std::nullopt;
  return from_unix_seconds(file.st_mtim.tv_sec);
}

void note_settings_in_force(const FileDescriptor& lock, const std::string& version) {
  // On a full disk the commands lose a hint, which is no reason to stop.
  [[maybe_unused]] const ssize_t written = pwrite(lock.get(), version.data(), version.size(), 0);
}

bool daemon_runs_other_settings(const fs::path& database, const std::string& version) {
  const FileDescriptor file(open(lock_path(database).c_str(), O_RDONLY | O_CLOEXEC));
  std::string in_force(version.size(), ' ');
  return file && read(file.get(), in_force.data(), in_force.size()) == std::ssize(version) &&
         in_force != version && daemon_is_running(database);
}

std::string answer_key_beside(const fs::path& database) {
  const fs::path path = database.string() + ".key";
  create_if_missing(path);
  const FileDescriptor file(open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW));
  std::string key = random_hex(32);
  std::string stored(key.size(), ' ');
  const ssize_t size = file ? read(file.get(), stored.data(), stored.size()) : -1;
  if (size == std::ssize(key)) return stored;
  if (size < 0 || pwrite(file.get(), key.data(), key.size(), 0) != std::ssize(key) ||
      fsync(file.get()) != 0)
    refuse_file(path, "keep the key for answer links in it");
  return key;
}

void back_up(Database& database, const fs::path& target) {
  const fs::path partial = absolute(target).string() + ".partial-" + random_hex(4);
  const FileDescriptor file(open(partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0640));
  if (!file) refuse_file(target, "create it");
  try {
    database.run("VACUUM INTO ?", partial.string());
    if (Database(partial).value<std::string>("PRAGMA quick_check(1)") != "ok") {
      throw StoreError(
          fmt::format("{}: it is damaged; restore an earlier backup", database.path().string()));
    }
    if (fsync(file.get()) != 0 || std::rename(partial.c_str(), target.c_str()) != 0)
      refuse_file(target, "write it");
  } catch (const StoreError&) {
    std::error_code ignored;
    remove(partial, ignored);
    throw;
  }
}

}  // namespace regroup
