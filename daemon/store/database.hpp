#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>

#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace regroup {

// The message names the file, the cause and the remedy.
class StoreError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// One stored value cannot be read. The database as a whole still works.
class DamagedValue : public StoreError {
 public:
  using StoreError::StoreError;
};

// Runs the work for one project or message, and returns the text of what it threw. A failure of the
// whole database is passed on, since it stops all other work too.
template <typename Work>
[[nodiscard]] std::optional<std::string> error_of(const Work& work) {
  try {
    work();
    return std::nullopt;
  } catch (const DamagedValue& error) {
    return error.what();
  } catch (const StoreError&) {
    throw;
  } catch (const std::exception& error) {
    return error.what();
  }
}

class Database;
class Transaction;

// A running query. Columns and parameters may be numbers, times, text, enumerations (by name,
// where they have names) or optionals of them.
class Rows {
 public:
  Rows(Database& database, sqlite3_stmt* statement) : database_(&database), statement_(statement) {}

  // Moves to the next row, and reads its first columns into `values`; false at the end.
  // A string_view lasts until the next call.
  template <typename... Values>
  bool next(Values&... values) {
    if (!step()) return false;
    [[maybe_unused]] int column = 0;
    (read(column++, values), ...);
    return true;
  }

 private:
  friend class Database;
  struct Reset {
    void operator()(sqlite3_stmt* statement) const;
  };

  bool step();
  [[nodiscard]] bool is_null(int column) const;
  void read(int column, std::int64_t& value) const;
  void read(int column, double& value) const;
  void read(int column, std::string_view& value) const;
  void read(int column, std::string& value) const;
  template <typename Value>
  void read(int column, std::optional<Value>& value) const {
    value.reset();
    if (!is_null(column)) read(column, value.emplace());
  }
  template <typename Value>
  void read(int column, Value& value) const {
    std::int64_t number = 0;
    read(column, number);
    if constexpr (std::is_class_v<Value>)
      value = Value{typename Value::duration{number}};
    else
      value = static_cast<Value>(number);
  }

  template <Named Enum>
  void read(int column, Enum& value) const {
    std::string_view name;
    read(column, name);
    const std::optional<Enum> known = named<Enum>(name);
    if (!known) report_damage();
    value = *known;
  }
  [[noreturn]] void report_damage() const;

  void bind(int index, std::nullopt_t none);
  void bind(int index, std::int64_t value);
  void bind(int index, double value);
  void bind(int index, std::string_view value);
  template <typename Value>
  void bind(int index, const std::optional<Value>& value) {
    value ? bind(index, *value) : bind(index, std::nullopt);
  }
  template <typename Value>
  void bind(int index, const Value& value) {
    if constexpr (std::is_convertible_v<Value, std::string_view>)
      bind(index, std::string_view(value));
    else if constexpr (Named<Value>)
      bind(index, name_of(value));
    else if constexpr (std::is_class_v<Value>)
      bind(index, static_cast<std::int64_t>(value.time_since_epoch().count()));
    else
      bind(index, static_cast<std::int64_t>(value));
  }

  Database* database_;
  std::unique_ptr<sqlite3_stmt, Reset> statement_;
};

// One SQLite connection, for one thread at a time. Every failure throws StoreError.
class Database {
 public:
  // An empty path gives a database in memory. The file must exist.
  explicit Database(std::filesystem::path path);

  // `sql` is a literal: its prepared form is kept. A query must end before it is run again.
  template <typename... Values>
  [[nodiscard]] Rows query(const char* sql, const Values&... values) {
    Rows rows(*this, prepared(sql));
    [[maybe_unused]] int index = 0;
    (rows.bind(++index, values), ...);
    return rows;
  }

  // Returns the number of rows that it changed.
  template <typename... Values>
  std::int64_t run(const char* sql, const Values&... values) {
    for (Rows rows = query(sql, values...); rows.next();) {
    }
    return changes();
  }

  // The first column of the first row; a default value if there is none.
  template <typename Result, typename... Values>
  [[nodiscard]] Result value(const char* sql, const Values&... values) {
    Result result{};
    query(sql, values...).next(result);
    return result;
  }

  void execute(const std::string& script);
  void wait_for_locks(std::chrono::milliseconds longest);
  [[nodiscard]] std::int64_t last_id() const;
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  friend class Rows;
  friend class Transaction;
  struct Close {
    void operator()(sqlite3* connection) const;
    void operator()(sqlite3_stmt* statement) const;
  };

  sqlite3_stmt* prepared(const char* sql);
  [[nodiscard]] std::int64_t changes() const;
  void check(int result) const;

  std::filesystem::path path_;
  std::unique_ptr<sqlite3, Close> connection_;
  std::unordered_map<const char*, std::unique_ptr<sqlite3_stmt, Close>> statements_;
  Transaction* innermost_ = nullptr;
};

// Rolls back unless it is committed. One within another is a savepoint, which lasts only if the
// outer one does; it throws std::logic_error if it promises more than that one.
class Transaction {
 public:
  enum class Kind {
    read,
    repeatable,  // A power cut may undo it whole: for what can be polled again.
    durable,
  };

  Transaction(Database& database, Kind kind);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  void commit();

 private:
  Database* database_;
  Kind kind_;
  Transaction* outer_;
  bool committed_ = false;
};

}  // namespace regroup
