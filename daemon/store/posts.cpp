#include "daemon/store/posts.hpp"

namespace regroup {

void save_call_update(Database& database, const std::string& thread, const CallUpdate& update,
                      Instant now) {
  if (database.run("INSERT INTO call_updates (thread, stage, note, ended_at, message) VALUES (?1, "
                   "?2, ?3, iif(?4, ?5, NULL), ?6) ON CONFLICT DO UPDATE SET stage = ?2, note = "
                   "?3, ended_at = excluded.ended_at, message = ?6 WHERE note != ?3",
                   thread, update.stage, update.message.note, update.ended, now,
                   to_stored_text(update.message)) > 0) {
    database.run("UPDATE posts SET settled = 0 WHERE thread = ? AND settled", thread);
  }
}

std::optional<CallMessage> load_call_message(Database& database, const std::string& thread) {
  const auto first = database.value<std::optional<DeliveryId>>(
      "SELECT id FROM deliveries WHERE message_id = ?", thread);
  if (!first) return std::nullopt;
  CallMessage call{load_message(database, *first)};
  Message& message = call.message;
  std::string text;
  if (database
          .query("SELECT stage, note, ended_at IS NOT NULL, message FROM call_updates WHERE thread "
                 "= ?",
                 thread)
          .next(call.stage, message.note, call.ended, text)) {
    const Message update = from_stored_text(text);
    message.headline = update.headline;
    message.summary = update.summary;
    message.reason = update.reason;
    message.items = update.items;
    message.more_items = update.more_items;
  }
  if (call.ended) message.answer.clear();
  return call;
}

void add_post(Database& database, const Delivery& delivery, const std::string& handle, Moment now) {
  database.run(
      "INSERT INTO posts (delivery, thread, handle, read_at) VALUES (?, ?, ?, ?) ON CONFLICT DO "
      "NOTHING",
      delivery.id, delivery.message_id, handle, now);
}

std::string find_post_handle(Database& database, const std::string& thread,
                             const std::string& channel) {
  return database.value<std::string>(
      "SELECT handle FROM posts JOIN deliveries ON id = delivery WHERE thread = ? AND channel = ?",
      thread, channel);
}

std::vector<Post> live_posts(Database& database) {
  std::vector<Post> posts;
  Rows rows = database.query(
      "SELECT delivery, name, channel, thread, handle, offered, read_at, edited_at, coalesce(note "
      "!= shown_note, 0), coalesce(stage != shown_stage, 0), ended_at FROM posts INDEXED BY "
      "posts_unsettled JOIN deliveries AS d ON d.id = delivery JOIN projects ON projects.id = "
      "project LEFT JOIN call_updates USING (thread) WHERE NOT settled ORDER BY read_at, delivery");
  for (Post post;
       rows.next(post.delivery, post.project, post.channel, post.thread, post.handle, post.offered,
                 post.read_at, post.edited_at, post.outdated, post.stage_outdated, post.ended_at);)
    posts.push_back(post);
  return posts;
}

void note_offered(Database& database, const Post& post) {
  database.run("UPDATE posts SET offered = ? WHERE delivery = ?", post.offered + 1, post.delivery);
}

void note_read(Database& database, const Post& post, Moment now) {
  database.run("UPDATE posts SET read_at = ? WHERE delivery = ?", now, post.delivery);
}

void note_edited(Database& database, const Post& post, const CallMessage& shown, Moment now) {
  // The call may have moved on while the edit was under way.
  database.run(
      "UPDATE posts SET shown_note = ?1, shown_stage = ?2, edited_at = ?3, settled = EXISTS "
      "(SELECT 1 FROM call_updates AS u WHERE u.thread = posts.thread AND note = ?1 AND ended_at "
      "IS NOT NULL) WHERE delivery = ?4",
      shown.message.note, shown.stage, now, post.delivery);
}

SeenReactions seen_reactions(Database& database, const Post& post) {
  SeenReactions seen;
  Rows rows = database.query("SELECT kind, who FROM reactions WHERE post = ?", post.delivery);
  for (std::pair<Reaction::Kind, std::string> row; rows.next(row.first, row.second);)
    seen.insert(row);
  return seen;
}

bool add_reaction(Database& database, const Post& post, const Reaction& reaction) {
  return database.run(
             "INSERT INTO reactions (post, kind, who) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
             post.delivery, reaction.kind, reaction.user) > 0;
}

}  // namespace regroup
