#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "connectors/channels/reaction.hpp"
#include "daemon/store/outbox.hpp"

// Calls as they stand in chat and mail: each call's first message, and the reactions to it.
namespace regroup {

// How a call's message should read by now.
struct CallUpdate {
  std::string stage;  // Who has answered, or how the call ended. Progress alone does not change it.
  bool ended = false;
  Message message;  // Its tone, its texts and its faults replace the original ones.
};

// A call's first message in one channel.
struct Post {
  DeliveryId delivery{};
  ProjectId project_id{};
  std::string project;
  std::string channel;
  std::string destination;
  std::string thread;
  std::string handle;  // The service's id of the message; empty if it cannot be edited.
  int offered = 0;     // How many of the reactions the bot has put on it.
  Moment read_at;      // The end of the last attempt to read its reactions.
  Moment
      good_read_at;  // The start of the last attempt that succeeded; at first, when it was posted.
  std::string read_error;  // Empty unless the last attempt failed.
  Moment edited_at;
  bool outdated = false;
  bool stage_outdated = false;
  std::optional<Instant> ended_at;
  // The state of the message that tells the room of the ending in place of an edit, if there is
  // one.
  std::optional<DeliveryState> ending_notice;
  bool has_list = false;  // The call's whole list was queued for its thread.
};

// A call's first message with its last update.
struct CallMessage {
  Message message;
  std::string stage;
  std::string named;  // The faults that the update names, to tell when they change.
  bool acknowledged = false;
  bool ended = false;
};

// Does nothing unless the note or the named faults are new.
void save_call_update(Database& database, const std::string& thread, const CallUpdate& update,
                      Instant now);
// The call as it was first worded. Returns nullopt if it was sent to no channel.
[[nodiscard]] std::optional<Message> first_message(Database& database, const std::string& thread);
// Returns nullopt if the call was sent to no channel. What is damaged in the store is left out.
[[nodiscard]] std::optional<CallMessage> load_call_message(Database& database,
                                                           const std::string& thread);
// The ids of the open calls' first messages.
[[nodiscard]] std::set<std::string> open_threads(Database& database);
[[nodiscard]] bool has_open_call(Database& database, ProjectId project);

void add_post(Database& database, const Delivery& delivery, const std::string& handle, Moment now);
// Queues the replies that hold the call's whole list for the thread of `post`.
void add_list(Database& database, DeliveryId post, std::span<const Message> replies, Instant now);

// What a later message needs to know about its call's post.
struct ThreadRoot {
  std::string handle;
  bool is_readable = false;  // It can take reactions, and the last read of them did not fail.
  bool has_reactions = false;
  bool has_list = false;
};
// Returns nullopt if the call has not arrived at the channel and destination of `delivery`.
[[nodiscard]] std::optional<ThreadRoot> find_root(Database& database, const std::string& thread,
                                                  const Delivery& delivery);

// The posts of open calls, and those that have yet to show an ending. The longest unread come
// first.
[[nodiscard]] std::vector<Post> live_posts(Database& database,
                                           std::optional<ProjectId> only = std::nullopt);
void note_offered(Database& database, const Post& post);
// Stores the post's `read_at`, `good_read_at` and `read_error`.
void save_reading(Database& database, const Post& post);
// Notes that the post needs no edit until the call moves on from `shown`.
void note_shown(Database& database, DeliveryId post, const CallMessage& shown, Moment now);

// The "clear" or "withdrawn" message that follows the post in its channel.
[[nodiscard]] std::optional<DeliveryId> find_ending_message(Database& database, const Post& post);
void set_ending_notice(Database& database, const Post& post, std::optional<DeliveryId> notice);
// Drops the post's "ended" message, unless it has gone out.
void drop_ending_notice(Database& database, const Post& post);

// The reactions that were on a post when it was last read.
class SeenReactions {
 public:
  SeenReactions(Database& database, const Post& post);
  // A reaction is also new if it was taken back and given again between two reads. Only services
  // that give a reaction's time show that.
  [[nodiscard]] bool is_new(const Reaction& reaction) const;
  [[nodiscard]] bool are_same_as(std::span<const Reaction> reactions) const;

 private:
  std::map<std::pair<Reaction::Kind, std::string>, std::optional<Moment>> times_;
};
void save_reactions(Database& database, const Post& post, std::span<const Reaction> reactions);

}  // namespace regroup
