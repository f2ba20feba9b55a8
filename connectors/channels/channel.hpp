#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "connectors/base/settings.hpp"
#include "connectors/channels/layout.hpp"
#include "connectors/channels/reaction.hpp"
#include "connectors/http/redactor.hpp"
#include "connectors/http/transport.hpp"

namespace regroup {

struct Receipt {
  enum class Outcome {
    delivered,
    retry,
    refused,  // The destination will not accept this message until somebody mends the cause.
    gone,     // The destination will accept no message until the settings change.
  };

  Outcome outcome = Outcome::retry;
  std::string detail;                  // What the destination answered.
  std::optional<Seconds> wait;         // The pause that the destination asked for.
  std::vector<std::string> reached{};  // The recipients reached so far, for a channel that has any.
  std::string post{};  // The service's id of a delivered message, where it can be used again.
  std::vector<Reaction> reactions{};  // From `read_reactions`.
};

// The delivery state of a channel whose server may accept some recipients and not others.
struct Audience {
  std::vector<std::string> reached;  // By earlier attempts; they get no second copy.
  // Set while an earlier message is still being delivered. Only these recipients, who already have
  // the earlier message, may get this message.
  std::optional<std::vector<std::string>> ready;
};

// The I/O and the context for one delivery attempt.
struct SendContext {
  Transport& transport;
  std::ostream& console;
  Instant now;
  Audience audience{};
  // The id of the call's message in this channel, from its receipt. Later messages are threaded
  // under that message, and edits and reactions apply to it. Empty if there is none.
  std::string post{};
};

// A destination as configured. Immutable once built, so safe from any thread.
struct Channel {
  std::string name;
  std::string type;
  std::string version;  // A hash of the settings and secrets, too short to reveal a secret.
  // A hash of the room, address or recipients that the messages reach. Unlike `name` and `version`,
  // it stays the same when the channel is renamed or gets a new token.
  std::string destination;
  std::vector<std::string> warnings;
  Redactor redactor;
  std::function<Receipt(const Channel&, const Message&, const SendContext&)> deliver;
  Route route;

  // The functions below are unset if the service, as configured, lacks the feature. A refusal from
  // any of them affects only that message, and never disables the channel.
  std::function<Receipt(const Channel&, const Message&, const SendContext&)> edit;
  std::function<Receipt(const Channel&, Reaction::Kind, const SendContext&)> react;
  // All current reactions to the message, except the bot's own.
  std::function<Receipt(const Channel&, const SendContext&)> read_reactions;
  // The user's display name, which is untrusted text; empty if it is not known.
  std::function<std::string(const Channel&, const std::string& user, const SendContext&)> name_user;
  // Checks the token and its access, without posting. A failure names the cause and the remedy.
  std::function<Receipt(const Channel&, const SendContext&)> probe;

  // The size limit of a message. It is set only where a reply in a thread disturbs nobody.
  Fits fits_in_thread;

  std::vector<std::string> answer_by;  // The users who may answer; empty for all.
  bool edits_are_loud = false;  // Some clients show edits as messages, so skip progress edits.
  bool hides_replies = false;   // A reply shows only to those who open the call's thread.
  bool is_for_people = true;    // Chat or mail, whose readers are told of answers to a call.
  bool is_logged = false;       // The output may end up in a log, so it gets no secret link.
  Seconds pace{0};              // The least time between two messages.
  std::string rate_limit_key;   // The same for channels that share a rate limit; empty for none.

  // One attempt: it neither sleeps nor stores, and never throws. The receipt holds no secret.
  [[nodiscard]] Receipt send(const Message& message, const SendContext& context) const;
  // send_edit and attempt give the same guarantees as send, for an edit and for any other request.
  [[nodiscard]] Receipt send_edit(const Message& message, const SendContext& context) const;
  [[nodiscard]] Receipt attempt(const std::function<Receipt()>& request) const;
};

// Builds a channel from its entry in the configuration. Throws InputError.
[[nodiscard]] Channel make_channel(const Settings& settings);

}  // namespace regroup
