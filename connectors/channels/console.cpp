#include <mutex>
#include <ostream>

#include "connectors/channels/channel.hpp"
#include "connectors/channels/markup.hpp"

namespace regroup::console {

void configure(const Settings& /*settings*/, Channel& channel) {
  channel.destination = channel.type;
  channel.is_for_people = false;
  channel.is_logged = true;
  channel.deliver = [](const Channel& /*self*/, const Message& message,
                       const SendContext& context) {
    static std::mutex one_at_a_time;
    const std::scoped_lock lock(one_at_a_time);
    context.console.clear();
    const MessageLayout layout = lay_out(message);
    context.console << as_plain_text(layout) + "\n" + layout.small_print + "\n\n" << std::flush;
    return context.console ? Receipt{Receipt::Outcome::delivered, "printed"}
                           : Receipt{Receipt::Outcome::retry, "standard output cannot be written"};
  };
}

}  // namespace regroup::console
