#include "daemon/store/outbox.hpp"

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

// From a SELECT of the project's name and all columns.
std::vector<Delivery> read_deliveries(Rows rows) {
  std::vector<Delivery> all;
  ProjectId project{};
  std::string message;
  std::string reached;
  for (Delivery row; rows.next(row.project, row.id, project, row.recommendation, row.channel,
                               row.event, row.message_id, row.state, row.at, row.first_attempt,
                               row.attempts, row.failures, row.detail, row.channel_version,
                               row.wait.from, row.wait.until, message, reached, row.destination);) {
    row.reached = split(reached, ',');
    all.push_back(row);
  }
  return all;
}

}  // namespace

void enqueue(Database& database, ProjectId project, const Message& message,
             const std::vector<std::string>& channels) {
  const std::string text = to_stored_text(message);
  // Mending a channel must not bring back outdated news. A call's ending is news until the next
  // call.
  database.run(
      "UPDATE deliveries SET state = 'superseded' WHERE project = ?1 AND state = 'refused' AND "
      "event != 'coordinate' AND (wait_until = 0 OR ?2 = 'coordinate')",
      project, message.event);
  // A refused call or ending is tried again at once, so that this message does not overtake it.
  database.run(
      "UPDATE deliveries SET wait_until = 1 WHERE project = ? AND state = 'refused' AND wait_until "
      "> 0",
      project);
  for (const std::string& channel : channels) {
    database.run(
        "INSERT INTO deliveries (project, recommendation, channel, event, message_id, at, "
        "message) SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7 WHERE ?4 != "
        "'reminder' OR NOT EXISTS (SELECT 1 FROM deliveries WHERE project = ?1 AND channel = ?3 "
        "AND event = 'coordinate' AND state = 'pending' AND reached = '')",
        project, message.recommendation, channel, message.event, message.id, message.at, text);
  }
}

void enqueue_copy(Database& database, DeliveryId original, const std::string& channel,
                  const Wait& hold, Instant now) {
  database.run(
      "UPDATE deliveries SET state = 'superseded' WHERE project = (SELECT project FROM deliveries "
      "WHERE id = ?) "
      "AND channel = ? AND event = 'reminder' AND state IN ('pending', 'refused')",
      original, channel);
  // When a mail channel gets more recipients, those who have the message get no second copy.
  database.run(
      "INSERT INTO deliveries (project, recommendation, channel, event, message_id, at, wait_from, "
      "wait_until, message, reached) SELECT project, recommendation, ?1, event, message_id, ?2, "
      "?3, ?4, "
      "message, iif(channel = ?1, reached, '') FROM deliveries WHERE id = ?5",
      channel, now, hold.from, hold.until, original);
}

void enqueue_reply(Database& database, DeliveryId call, const Message& reply, Instant now) {
  database.run(
      "INSERT INTO deliveries (project, recommendation, channel, destination, event, message_id, "
      "at, message) SELECT project, recommendation, channel, destination, ?, ?, ?, ? FROM "
      "deliveries WHERE id = ?",
      reply.event, reply.id, now, to_stored_text(reply), call);
}

void supersede(Database& database, ProjectId project, MessageEvent event, Instant now) {
  database.run(
      "UPDATE deliveries SET state = 'superseded', at = ? WHERE project = ? AND event = ? AND "
      "state IN ('pending', 'refused')",
      now, project, event);
}

void revive_superseded(Database& database, ProjectId project, const std::string& message_id) {
  database.run(
      "UPDATE deliveries SET state = 'pending' WHERE project = ? AND message_id = ? AND state = "
      "'superseded'",
      project, message_id);
}

void revive_refused(Database& database, const std::string& channel, const std::string& version,
                    Instant since) {
  database.run(
      "UPDATE deliveries SET state = 'pending', first_attempt = NULL WHERE state = 'refused' AND "
      "channel = ?1 AND channel_version != ?2 AND (at >= ?3 OR event = 'coordinate')",
      channel, version, since);
  database.run(
      "UPDATE deliveries SET wait_until = 0 WHERE state = 'pending' AND attempts > 0 AND channel = "
      "? AND channel_version != ?",
      channel, version);
}

std::vector<Delivery> refused_for_now(Database& database) {
  return read_deliveries(
      database.query("SELECT name, d.* FROM deliveries AS d JOIN projects ON projects.id = project "
                     "WHERE state = 'refused' AND wait_until > 0"));
}

void revive(Database& database, DeliveryId id) {
  database.run("UPDATE deliveries SET state = 'pending' WHERE id = ? AND state = 'refused'", id);
}

std::vector<Delivery> live_deliveries(Database& database) {
  return read_deliveries(database.query(
      "SELECT name, d.* FROM deliveries AS d JOIN projects ON projects.id = project WHERE state IN "
      "('pending', 'refused') OR message_id IN (SELECT thread FROM call_updates WHERE ended_at IS "
      "NULL) "
      "OR d.id IN (SELECT delivery FROM posts WHERE NOT settled) ORDER BY d.id"));
}

void save_address(Database& database, const Delivery& delivery) {
  database.run("UPDATE deliveries SET channel = ?, destination = ? WHERE id = ?", delivery.channel,
               delivery.destination, delivery.id);
}

std::vector<Delivery> next_deliveries(Database& database) {
  return read_deliveries(
      database.query("SELECT name, d.* FROM deliveries AS d JOIN projects ON projects.id = project "
                     "WHERE d.id IN (SELECT id FROM (SELECT id, lag(reached) OVER (PARTITION BY "
                     "channel, project ORDER BY id) AS ahead FROM deliveries WHERE state = "
                     "'pending') WHERE ahead IS NOT '') ORDER BY d.id"));
}

std::vector<Delivery> load_deliveries(Database& database, ProjectId project) {
  return read_deliveries(
      database.query("SELECT name, d.* FROM deliveries AS d JOIN projects ON projects.id = project "
                     "WHERE project = ? ORDER BY d.id",
                     project));
}

std::optional<Message> load_message(Database& database, DeliveryId id) {
  return from_stored_text(
      database.value<std::string>("SELECT message FROM deliveries WHERE id = ?", id));
}

bool save_delivery(Database& database, const Delivery& delivery) {
  return database.run(
             "UPDATE deliveries SET state = ?1, at = ?, first_attempt = ?, attempts = ?, failures "
             "= ?, detail = ?, channel_version = ?, wait_from = ?, wait_until = ?, reached = ?, "
             "destination = ? WHERE id = ? AND (state = 'pending' OR ?1 = 'delivered')",
             delivery.state, delivery.at, delivery.first_attempt, delivery.attempts,
             delivery.failures, delivery.detail, delivery.channel_version, delivery.wait.from,
             delivery.wait.until, join(delivery.reached, ","), delivery.destination,
             delivery.id) > 0;
}

std::map<std::string, ChannelTally> tally_channels(Database& database) {
  std::map<std::string, ChannelTally> tallies;
  Rows rows = database.query(
      "SELECT channel, sum(state = 'pending'), sum(state IN ('refused', 'expired', 'damaged') AND "
      "id > last), "
      "sum(failures) FROM deliveries JOIN (SELECT channel, max(id * (state = 'delivered')) AS last "
      "FROM deliveries GROUP BY channel) USING (channel) GROUP BY channel");
  std::string channel;
  for (ChannelTally tally; rows.next(channel, tally.pending, tally.refused, tally.failures);)
    tallies[channel] = tally;
  return tallies;
}

void note_gone(Database& database, const std::string& channel, const std::string& version,
               const std::string& why) {
  database.run("REPLACE INTO channel_rests (channel, version, gone) VALUES (?, ?, ?)", channel,
               version, why);
}

std::string why_gone(Database& database, const std::string& channel, const std::string& version) {
  return database.value<std::string>(
      "SELECT gone FROM channel_rests WHERE channel = ? AND version = ?", channel, version);
}

}  // namespace regroup
