#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "connectors/channels/message.hpp"
#include "daemon/store/journal.hpp"

namespace regroup {

enum class DeliveryId : std::int64_t {};

enum class DeliveryState { pending, delivered, refused, superseded, expired };
constexpr auto names_of(DeliveryState /*tag*/) {
  return name_table("pending", "delivered", "refused", "superseded", "expired");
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
  Wait wait;
  std::vector<std::string> reached;  // The recipients of a mail who already have it.
};

struct ChannelTally {
  int pending = 0;
  int refused = 0;  // Or given up, since the channel last took a message.
  std::int64_t failures = 0;
};

// A reminder is left out where the alert itself has not gone yet.
void enqueue(Database& database, ProjectId project, const Message& message,
             const std::vector<std::string>& channels, const Wait& hold);
// Drops the project's unsent messages of that event, which are no longer true.
void supersede(Database& database, ProjectId project, MessageEvent event, Instant now);
void revive_superseded(Database& database, ProjectId project, const std::string& message_id);
// Gives the recent messages that `channel` refused another try, if its settings have changed since.
void revive_refused(Database& database, const std::string& channel, const std::string& version,
                    Instant since);

// The oldest pending delivery of each project to each channel, and each that follows one which has
// reached some of its recipients. Oldest first.
[[nodiscard]] std::vector<Delivery> next_deliveries(Database& database);
[[nodiscard]] std::vector<Delivery> load_deliveries(Database& database, ProjectId project);
[[nodiscard]] Message load_message(Database& database, DeliveryId id);
// Returns false, and leaves it alone, if it was superseded meanwhile and has not arrived anyway.
bool save_delivery(Database& database, const Delivery& delivery);

[[nodiscard]] std::map<std::string, ChannelTally> tally_channels(Database& database);
// A channel whose server has said that it is gone for good stays so until its settings change.
// `why_gone` returns what the server answered, or nothing for a channel that is not gone.
void note_gone(Database& database, const std::string& channel, const std::string& version,
               const std::string& why);
[[nodiscard]] std::string why_gone(Database& database, const std::string& channel,
                                   const std::string& version);

}  // namespace regroup
