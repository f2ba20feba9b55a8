#include "daemon/store/database.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <cstring>

namespace regroup {
namespace {

std::string_view remedy_for_sqlite(int result) {
  switch (result & 0xff) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
    case SQLITE_PROTOCOL:
      return "another program holds it; let that finish, or close it";
    case SQLITE_FULL:
    case SQLITE_IOERR:
      return "the disk may be full or failing; free some space, and nothing is lost";
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
      return "this user needs to write to the file and its folder; check both, and for the "
             "service's database use sudo or join the group regroup";
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      return "it is damaged, or no database; restore a backup, or move it away to sync afresh";
    default:
      return "if this lasts, restore a backup";
  }
}

}  // namespace

// Both repeat the error of the last step, which has been thrown already.
void Rows::Reset::operator()(sqlite3_stmt* statement) const { sqlite3_reset(statement); }
void Database::Close::operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }

void Database::Close::operator()(sqlite3* connection) const { sqlite3_close_v2(connection); }

bool Rows::step() {
  const int result = sqlite3_step(statement_.get());
  if (result != SQLITE_ROW && result != SQLITE_DONE) database_->check(result);
  return result == SQLITE_ROW;
}

void Rows::report_damage() const {
  throw DamagedValue(fmt::format("{}: it holds an unknown state; {}", database_->path().string(),
                                 remedy_for_sqlite(SQLITE_CORRUPT)));
}

bool Rows::is_null(int column) const {
  return sqlite3_column_type(statement_.get(), column) == SQLITE_NULL;
}
void Rows::read(int column, std::int64_t& value) const {
  value = sqlite3_column_int64(statement_.get(), column);
}
void Rows::read(int column, double& value) const {
  value = sqlite3_column_double(statement_.get(), column);
}

void Rows::read(int column, std::string_view& value) const {
  const void* text = sqlite3_column_text(statement_.get(), column);
  if (text == nullptr && !is_null(column)) database_->check(SQLITE_NOMEM);
  value = {static_cast<const char*>(text),
           static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

void Rows::read(int column, std::string& value) const {
  std::string_view text;
  read(column, text);
  value = text;
}

void Rows::bind(int index, std::nullopt_t /*none*/) {
  database_->check(sqlite3_bind_null(statement_.get(), index));
}
void Rows::bind(int index, std::int64_t value) {
  database_->check(sqlite3_bind_int64(statement_.get(), index, value));
}
void Rows::bind(int index, double value) {
  database_->check(sqlite3_bind_double(statement_.get(), index, value));
}

void Rows::bind(int index, std::string_view value) {
  database_->check(sqlite3_bind_text64(statement_.get(), index, value.empty() ? "" : value.data(),
                                       value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

Database::Database(std::filesystem::path path) : path_(std::move(path)) {
  sqlite3* connection = nullptr;
  const int result =
      sqlite3_open_v2(path_.empty() ? ":memory:" : absolute(path_).c_str(), &connection,
                      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  connection_.reset(connection);
  check(result);
  wait_for_locks(std::chrono::seconds{10});
}

void Database::check(int result) const {
  if (result == SQLITE_OK) return;
  const bool current =
      connection_ && (sqlite3_errcode(connection_.get()) & 0xff) == (result & 0xff);
  throw StoreError(fmt::format("{}: {}; {}", path_.string(),
                               current ? sqlite3_errmsg(connection_.get()) : sqlite3_errstr(result),
                               remedy_for_sqlite(result)));
}

sqlite3_stmt* Database::prepared(const char* sql) {
  auto& statement = statements_[sql];
  if (!statement) {
    sqlite3_stmt* fresh = nullptr;
    check(
        sqlite3_prepare_v3(connection_.get(), sql, -1, SQLITE_PREPARE_PERSISTENT, &fresh, nullptr));
    statement.reset(fresh);
  }
  return statement.get();
}

void Database::execute(const std::string& script) {
  check(sqlite3_exec(connection_.get(), script.c_str(), nullptr, nullptr, nullptr));
}
void Database::wait_for_locks(std::chrono::milliseconds longest) {
  check(sqlite3_busy_timeout(connection_.get(), static_cast<int>(longest.count())));
}
std::int64_t Database::last_id() const { return sqlite3_last_insert_rowid(connection_.get()); }
std::int64_t Database::changes() const { return sqlite3_changes64(connection_.get()); }

Transaction::Transaction(Database& database, Kind kind)
    : database_(&database), kind_(kind), outer_(database.innermost_) {
  if (outer_ != nullptr) {
    if (kind > outer_->kind_) throw std::logic_error("a transaction outranks the one around it");
    database.execute("SAVEPOINT nested");
  } else {
    // Left open only if a rollback failed.
    if (sqlite3_get_autocommit(database.connection_.get()) == 0) database.execute("ROLLBACK");
    database.execute(kind == Kind::read      ? "BEGIN"
                     : kind == Kind::durable ? "PRAGMA synchronous = FULL; BEGIN IMMEDIATE"
                                             : "PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE");
  }
  database.innermost_ = this;
}

Transaction::~Transaction() {
  if (committed_) return;
  database_->innermost_ = outer_;
  sqlite3* connection = database_->connection_.get();
  if (sqlite3_get_autocommit(connection) != 0) return;  // An error has rolled it back already.
  // Where a savepoint cannot be undone, the whole must not be committed either.
  if (outer_ == nullptr || sqlite3_exec(connection, "ROLLBACK TO nested; RELEASE nested", nullptr,
                                        nullptr, nullptr) != SQLITE_OK)
    sqlite3_exec(connection, "ROLLBACK", nullptr, nullptr, nullptr);
}

void Transaction::commit() {
  database_->execute(outer_ != nullptr ? "RELEASE nested" : "COMMIT");
  committed_ = true;
  database_->innermost_ = outer_;
}

}  // namespace regroup
