#include "daemon/store/posts.hpp"

#include <algorithm>

namespace regroup {

std::optional<Message> first_message(Database& database, const std::string& thread) {
  Rows rows = database.query(
      "SELECT name, at, message FROM deliveries JOIN projects ON projects.id = project WHERE "
      "message_id = ?",
      thread);
  Message bare{.id = thread,
               .event = MessageEvent::coordinate,
               .thread = thread,
               .headline = "A call to coordinate"};
  for (std::string text; rows.next(bare.project, bare.at, text);) {
    if (std::optional<Message> message = from_stored_text(text)) return message;
  }
  return bare.project.empty() ? std::nullopt : std::optional(bare);
}

void save_call_update(Database& database, const std::string& thread, const CallUpdate& update,
                      Instant now) {
  std::string named;
  for (const WorkItem& item : update.message.items)
    named += item.name() + " " + item.assignee + "\n";
  if (database.run(
          "INSERT INTO call_updates (thread, stage, note, ended_at, message, named) VALUES (?1, "
          "?2, ?3, iif(?4, ?5, NULL), ?6, ?7) ON CONFLICT DO UPDATE SET stage = ?2, note = "
          "?3, ended_at = excluded.ended_at, message = ?6, named = ?7 WHERE note != ?3 OR named != "
          "?7",
          thread, update.stage, update.message.note, update.ended, now,
          to_stored_text(update.message), named) > 0) {
    database.run("UPDATE posts SET settled = 0 WHERE thread = ? AND settled", thread);
  }
}

std::optional<CallMessage> load_call_message(Database& database, const std::string& thread) {
  std::optional<Message> first = first_message(database, thread);
  if (!first) return std::nullopt;
  CallMessage call{std::move(*first)};
  Message& message = call.message;
  std::string text;
  database
      .query(
          "SELECT stage, note, named, ended_at IS NOT NULL, message FROM call_updates WHERE thread "
          "= ?",
          thread)
      .next(call.stage, message.note, call.named, call.ended, text);
  if (const std::optional<Message> update = from_stored_text(text)) {
    call.acknowledged = update->event == MessageEvent::acknowledged;
    message.tone = update->tone;
    message.headline = update->headline;
    message.action = update->action;
    message.list_summary = update->list_summary;
    message.earlier = update->earlier;
    message.summary = update->summary;
    message.reason = update->reason;
    message.detail = update->detail;
    message.items = update->items;
    message.more_items = update->more_items;
  }
  if (call.ended) message.answer.clear();
  return call;
}

std::set<std::string> open_threads(Database& database) {
  std::set<std::string> threads;
  Rows rows = database.query("SELECT thread FROM call_updates WHERE ended_at IS NULL");
  for (std::string thread; rows.next(thread);) threads.insert(thread);
  return threads;
}

bool has_open_call(Database& database, ProjectId project) {
  return database.value<bool>(
      "SELECT EXISTS (SELECT 1 FROM deliveries JOIN call_updates ON thread = message_id WHERE "
      "project = ? AND ended_at IS NULL)",
      project);
}

void add_post(Database& database, const Delivery& delivery, const std::string& handle, Moment now) {
  database.run(
      "INSERT INTO posts (delivery, thread, handle, read_at, good_read_at) VALUES (?1, ?2, ?3, ?4, "
      "?4) ON CONFLICT DO NOTHING",
      delivery.id, delivery.message_id, handle, now);
}

void add_list(Database& database, DeliveryId post, std::span<const Message> replies, Instant now) {
  for (const Message& reply : replies) enqueue_reply(database, post, reply, now);
  database.run("UPDATE posts SET has_list = 1 WHERE delivery = ?", post);
}

std::optional<ThreadRoot> find_root(Database& database, const std::string& thread,
                                    const Delivery& delivery) {
  Rows rows = database.query(
      "SELECT handle, handle != '' AND read_error = '', EXISTS (SELECT 1 FROM reactions WHERE post "
      "= "
      "delivery), has_list FROM posts JOIN deliveries ON id = delivery WHERE thread = ? AND "
      "channel = ? AND "
      "destination IN (?, '')",
      thread, delivery.channel, delivery.destination);
  ThreadRoot root;
  return rows.next(root.handle, root.is_readable, root.has_reactions, root.has_list)
             ? std::optional(root)
             : std::nullopt;
}

std::vector<Post> live_posts(Database& database, std::optional<ProjectId> only) {
  std::vector<Post> posts;
  Rows rows = database.query(
      "SELECT delivery, project, name, channel, destination, thread, handle, offered, read_at, "
      "good_read_at, read_error, edited_at, coalesce(note != shown_note OR (note != '' AND named "
      "!= "
      "shown_named), 0), coalesce(stage != shown_stage, 0), ended_at, (SELECT state FROM "
      "deliveries "
      "WHERE id = ending_notice), has_list FROM posts INDEXED BY "
      "posts_unsettled JOIN deliveries AS d ON d.id = delivery JOIN projects ON projects.id = "
      "project LEFT JOIN call_updates USING (thread) WHERE NOT settled AND project = coalesce(?, "
      "project) ORDER BY read_at, delivery",
      only);
  for (Post post; rows.next(post.delivery, post.project_id, post.project, post.channel,
                            post.destination, post.thread, post.handle, post.offered, post.read_at,
                            post.good_read_at, post.read_error, post.edited_at, post.outdated,
                            post.stage_outdated, post.ended_at, post.ending_notice, post.has_list);)
    posts.push_back(post);
  return posts;
}

void note_offered(Database& database, const Post& post) {
  database.run("UPDATE posts SET offered = ? WHERE delivery = ?", post.offered + 1, post.delivery);
}

void save_reading(Database& database, const Post& post) {
  database.run("UPDATE posts SET read_at = ?, good_read_at = ?, read_error = ? WHERE delivery = ?",
               post.read_at, post.good_read_at, post.read_error, post.delivery);
}

void note_shown(Database& database, DeliveryId post, const CallMessage& shown, Moment now) {
  // The call may have moved on while the edit was under way.
  database.run(
      "UPDATE posts SET shown_note = ?1, shown_stage = ?2, shown_named = ?3, edited_at = ?4, "
      "settled = EXISTS "
      "(SELECT 1 FROM call_updates AS u WHERE u.thread = posts.thread AND note = ?1 AND ended_at "
      "IS NOT NULL) WHERE delivery = ?5",
      shown.message.note, shown.stage, shown.named, now, post);
}

std::optional<DeliveryId> find_ending_message(Database& database, const Post& post) {
  return database.value<std::optional<DeliveryId>>(
      "SELECT min(id) FROM deliveries WHERE project = ? AND channel = ? AND id > ? AND event IN "
      "('clear', 'withdrawn') AND state != 'damaged'",
      post.project_id, post.channel, post.delivery);
}

void set_ending_notice(Database& database, const Post& post, std::optional<DeliveryId> notice) {
  database.run("UPDATE posts SET ending_notice = ? WHERE delivery = ?", notice, post.delivery);
}

void drop_ending_notice(Database& database, const Post& post) {
  database.run(
      "UPDATE deliveries SET state = 'superseded' WHERE id = (SELECT ending_notice FROM posts "
      "WHERE "
      "delivery = ?) AND event = 'ended' AND state IN ('pending', 'refused')",
      post.delivery);
}

SeenReactions::SeenReactions(Database& database, const Post& post) {
  Rows rows = database.query("SELECT kind, who, at FROM reactions WHERE post = ?", post.delivery);
  for (Reaction row; rows.next(row.kind, row.user, row.at);) times_[{row.kind, row.user}] = row.at;
}

bool SeenReactions::is_new(const Reaction& reaction) const {
  const auto seen = times_.find({reaction.kind, reaction.user});
  return seen == times_.end() || (seen->second && reaction.at > seen->second);
}

bool SeenReactions::are_same_as(std::span<const Reaction> reactions) const {
  decltype(times_) times;
  for (const Reaction& reaction : reactions) {
    std::optional<Moment>& newest = times[{reaction.kind, reaction.user}];
    newest = std::max(newest, reaction.at);
  }
  return times == times_;
}

void save_reactions(Database& database, const Post& post, std::span<const Reaction> reactions) {
  database.run("DELETE FROM reactions WHERE post = ?", post.delivery);
  // Matrix can list one user's emoji twice, with and without a variation selector.
  for (const Reaction& reaction : reactions) {
    database.run(
        "INSERT INTO reactions (post, kind, who, at) VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE "
        "SET at = max(at, ?4)",
        post.delivery, reaction.kind, reaction.user, reaction.at);
  }
}

}  // namespace regroup
