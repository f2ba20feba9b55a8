#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "connectors/base/settings.hpp"
#include "connectors/channels/message.hpp"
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

  // One attempt: it neither sleeps nor stores, and never throws. The receipt holds no secret.
  [[nodiscard]] Receipt send(const Message& message, const Outlet& outlet) const;
};

// Builds a channel from its entry in the configuration. Throws InputError.
[[nodiscard]] Channel make_channel(const Settings& settings);

}  // namespace regroup
