#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "connectors/base/settings.hpp"
#include "connectors/channels/message.hpp"
#include "connectors/channels/reaction.hpp"
#include "connectors/http/redactor.hpp"
#include "connectors/http/transport.hpp"

namespace regroup {

struct Receipt {
  enum class Outcome {
    delivered,
    retry,
    refused,  // This message will never be taken.
    gone,     // Nor will any other, until the settings change.
  };

  Outcome outcome = Outcome::retry;
  std::string detail;                  // What the destination answered.
  std::optional<Seconds> wait;         // The rest that it asked for.
  std::vector<std::string> reached{};  // The recipients who have the message by now, if it has any.
  std::string post{};  // The service's id of a delivered message, where it can be used again.
  std::vector<Reaction> reactions{};  // From `read_reactions`.
};

// For a channel with several recipients, whom its server may take one by one.
struct Audience {
  std::vector<std::string> reached;  // By earlier attempts; they get no second copy.
  // While an earlier message is still on its way: those who have it, and may get this one.
  std::optional<std::vector<std::string>> ready;
};

// The ways out of the program, for one attempt.
struct Outlet {
  Transport& transport;
  std::ostream& console;
  Instant now;
  Audience audience{};
  // The call's message in this channel, as its receipt named it: what a later message is threaded
  // under, and what is edited or reacted to. Empty if there is none.
  std::string post{};
};

// A destination as configured. Immutable once built, so safe from any thread.
struct Channel {
  std::string name;
  std::string type;
  std::string version;  // Changes with the settings and secrets, and is too short to betray one.
  std::vector<std::string> warnings;
  Redactor redactor;
  std::function<Receipt(const Channel&, const Message&, const Outlet&)> deliver;
  Route route;

  // Each is unset where the service, as configured, cannot do it. For these, a refusal gives up
  // that one message, and never the channel.
  std::function<Receipt(const Channel&, const Message&, const Outlet&)> edit;
  std::function<Receipt(const Channel&, Reaction::Kind, const Outlet&)> react;
  // All that stand on the message, but never the bot's own.
  std::function<Receipt(const Channel&, const Outlet&)> read_reactions;
  // What people call that user; empty if it is not known. Outside text.
  std::function<std::string(const Channel&, const std::string& user, const Outlet&)> name_user;
  // Checks the token and its access, without posting. A failure names the cause and the remedy.
  std::function<Receipt(const Channel&, const Outlet&)> probe;

  std::vector<std::string> answer_by;  // The users who may answer; empty for all.
  bool edits_are_loud = false;  // Some clients show an edit as a message, so progress makes none.
  bool is_logged = false;       // What it prints may end up in a log, so it gets no secret link.
  Seconds pace{0};              // The least time between two messages.
  std::string rate_limit_key;   // The same for channels that share a rate limit; empty for none.

  // One attempt: it neither sleeps nor stores, and never throws. The receipt holds no secret.
  [[nodiscard]] Receipt send(const Message& message, const Outlet& outlet) const;
  // The same for an edit, and for any other request.
  [[nodiscard]] Receipt send_edit(const Message& message, const Outlet& outlet) const;
  [[nodiscard]] Receipt attempt(const std::function<Receipt()>& request) const;
};

// Builds a channel from its entry in the configuration. Throws InputError.
[[nodiscard]] Channel make_channel(const Settings& settings);

}  // namespace regroup
