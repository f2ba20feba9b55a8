#include "daemon/store/pruning.hpp"

#include "daemon/store/journal.hpp"

namespace regroup {

Prunable find_prunable(Database& database, Instant before) {
  Prunable found;
  database
      .query(
          "SELECT count(*), sum(length(CAST(reasons AS BLOB))) FROM recommendations WHERE at < ? "
          "AND state IN (?, ?) AND reasons != ''",
          before, State::learning, State::developing)
      .next(found.recommendations, found.bytes);
  return found;
}

void prune(Database& database, Instant before) {
  constexpr std::int64_t batch = 2000;  // So that the daemon gets its turns.
  const auto last = database.value<std::int64_t>("SELECT max(id) FROM recommendations");
  for (std::int64_t first = 0; first <= last; first += batch) {
    Transaction transaction(database, Transaction::Kind::repeatable);
    database.run(
        "UPDATE recommendations SET reasons = '' WHERE id >= ? AND id < ? AND at < ? AND state IN "
        "(?, ?) AND reasons != ''",
        first, first + batch, before, State::learning, State::developing);
    transaction.commit();
  }
}

void compact(Database& database) { database.execute("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)"); }

std::int64_t stored_bytes(Database& database) {
  return database.value<std::int64_t>("PRAGMA page_count") *
         database.value<std::int64_t>("PRAGMA page_size");
}

}  // namespace regroup
