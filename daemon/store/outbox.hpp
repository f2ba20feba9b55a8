#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "connectors/channels/message.hpp"
#include "daemon/store/journal.hpp"

namespace regroup {

enum class DeliveryId : std::int64_t {};

enum class DeliveryState { pending, delivered, refused, superseded, expired, damaged };
constexpr auto names_of(DeliveryState /*tag*/) {
  return name_table("pending", "delivered", "refused", "superseded", "expired", "damaged");
}

// One message on its way to one channel.
struct Delivery {
  DeliveryId id{};
  std::string project;
  std::optional<RecommendationId> recommendation;
  std::string channel;
  MessageEvent event = MessageEvent::test;
  std::string message_id;
  DeliveryState state = DeliveryState::pending;
  Instant at;  // Of its last change.
  std::optional<Instant> first_attempt;
  int attempts = 0;
  int failures = 0;
  std::string detail;
  std::string channel_version;
  Wait wait;  // Until the next attempt. A refused delivery without a wait gets no further attempt.
  std::vector<std::string> reached;  // The recipients of a mail who already have it.
  std::string destination;           // Of the last attempt, as Channel::destination.
};

struct ChannelTally {
  int pending = 0;
  int refused = 0;  // Refused or given up since the channel last took a message.
  std::int64_t failures = 0;
};

// A channel that is still waiting for the call itself gets no reminder.
void enqueue(Database& database, ProjectId project, const Message& message,
             const std::vector<std::string>& channels);
// Queues the message of `original` for `channel`, and drops the reminders that wait for that
// channel.
void enqueue_copy(Database& database, DeliveryId original, const std::string& channel,
                  const Wait& hold, Instant now);
// Queues `reply` for the channel that the delivery `call` has reached.
void enqueue_reply(Database& database, DeliveryId call, const Message& reply, Instant now);
// Drops the project's unsent messages of that event, which are no longer true.
void supersede(Database& database, ProjectId project, MessageEvent event, Instant now);
void revive_superseded(Database& database, ProjectId project, const std::string& message_id);
// Queues again what `channel` has refused after `since`, if its settings have changed meanwhile.
void revive_refused(Database& database, const std::string& channel, const std::string& version,
                    Instant since);

// The refused deliveries that are to be tried again when their wait is over.
[[nodiscard]] std::vector<Delivery> refused_for_now(Database& database);
void revive(Database& database, DeliveryId id);

// The deliveries that are unsent, or that hold a call which is open or has yet to show its ending.
[[nodiscard]] std::vector<Delivery> live_deliveries(Database& database);
// Stores the delivery's channel and destination.
void save_address(Database& database, const Delivery& delivery);

// The oldest pending delivery of each project to each channel. If a mail has reached some of its
// recipients, the next delivery is listed too, since those recipients need not wait. Oldest first.
[[nodiscard]] std::vector<Delivery> next_deliveries(Database& database);
[[nodiscard]] std::vector<Delivery> load_deliveries(Database& database, ProjectId project);
// Returns nullopt if the stored message is damaged.
[[nodiscard]] std::optional<Message> load_message(Database& database, DeliveryId id);
// Returns false, and stores nothing, if the delivery was superseded meanwhile. A delivery that has
// arrived is always stored.
bool save_delivery(Database& database, const Delivery& delivery);

[[nodiscard]] std::map<std::string, ChannelTally> tally_channels(Database& database);
// A channel whose server has said that it is gone for good stays so until its settings change.
// `why_gone` returns what the server answered, or nothing for a channel that is not gone.
void note_gone(Database& database, const std::string& channel, const std::string& version,
               const std::string& why);
[[nodiscard]] std::string why_gone(Database& database, const std::string& channel,
                                   const std::string& version);

}  // namespace regroup
