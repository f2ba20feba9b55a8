#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "connectors/channels/reaction.hpp"
#include "daemon/store/outbox.hpp"

// Calls as they stand in chat: the messages that can be edited, and the reactions to them.
namespace regroup {

// How a call's message should read by now.
struct CallUpdate {
  std::string stage;  // Changes with all but progress.
  bool ended = false;
  Message message;  // Its headline, summary, reason, note and items replace the first ones.
};

// A call's first message in one channel.
struct Post {
  DeliveryId delivery{};
  std::string project;
  std::string channel;
  std::string thread;
  std::string handle;  // The channel's own id of it.
  int offered = 0;     // How many of the reactions the bot has put on it.
  Moment read_at;
  Moment edited_at;
  bool outdated = false;
  bool stage_outdated = false;
  std::optional<Instant> ended_at;
};

struct CallMessage {
  Message message;
  std::string stage;
  bool ended = false;
};

// Does nothing unless the note is new.
void save_call_update(Database& database, const std::string& thread, const CallUpdate& update,
                      Instant now);
// The call's first message with its last update; nullopt if it was sent to no channel.
[[nodiscard]] std::optional<CallMessage> load_call_message(Database& database,
                                                           const std::string& thread);

void add_post(Database& database, const Delivery& delivery, const std::string& handle, Moment now);
// Empty if the call has no such message in that channel.
[[nodiscard]] std::string find_post_handle(Database& database, const std::string& thread,
                                           const std::string& channel);
// Those of open calls, and those that have yet to show an ending. The longest unread come first.
[[nodiscard]] std::vector<Post> live_posts(Database& database);
void note_offered(Database& database, const Post& post);
void note_read(Database& database, const Post& post, Moment now);
// Also for an edit that is given up.
void note_edited(Database& database, const Post& post, const CallMessage& shown, Moment now);

using SeenReactions = std::set<std::pair<Reaction::Kind, std::string>>;
[[nodiscard]] SeenReactions seen_reactions(Database& database, const Post& post);
// Returns false for one that was seen before.
bool add_reaction(Database& database, const Post& post, const Reaction& reaction);

}  // namespace regroup
