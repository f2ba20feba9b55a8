#pragma once

#include <functional>
#include <iosfwd>
#include <memory>
#include <stop_token>

#include "connectors/http/transport.hpp"

namespace regroup {

// The clock, the network and the terminal, so that a test can replace them.
struct Environment {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  std::function<Moment()> clock;  // Safe from any thread, as is make_transport.
  std::function<void(Seconds)> sleep;
  std::function<std::unique_ptr<Transport>(std::stop_token)> make_transport;
  bool interactive = false;  // A person is at a terminal.
  bool journal = false;      // Standard error goes to systemd's journal.

  // May be unset. The service calls it before each wait, with the number of its requests that are
  // under way, and waits only as long as it returns. A fake clock can move on in the meantime.
  std::function<Seconds(Seconds wanted, int requests)> shorten_wait;

  [[nodiscard]] Instant now() const { return to_instant(clock()); }
};

}  // namespace regroup
