#include "daemon/service/systemd.hpp"

#include <sys/socket.h>
#include <sys/un.h>

#include <cstddef>
#include <cstdlib>

#include "connectors/base/handles.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

std::string_view variable_or_empty(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

void notify_systemd(std::string_view state) {
  const std::string_view path = variable_or_empty("NOTIFY_SOCKET");
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.empty() || path.size() >= sizeof address.sun_path) return;
  path.copy(address.sun_path, path.size());
  if (path.starts_with('@')) address.sun_path[0] = '\0';  // A socket in the abstract namespace.
  const FileDescriptor sender(socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  // A failure needs no handling here: systemd notices the silence, and reports it.
  sendto(sender.get(), state.data(), state.size(), MSG_NOSIGNAL,
         reinterpret_cast<const sockaddr*>(&address),
         offsetof(sockaddr_un, sun_path) + path.size());
}

std::optional<std::chrono::microseconds> watchdog_timeout() {
  const std::optional<long long> timeout = parse_integer(variable_or_empty("WATCHDOG_USEC"));
  const long long watched = parse_integer(variable_or_empty("WATCHDOG_PID")).value_or(getpid());
  if (timeout.value_or(0) <= 0 || watched != getpid()) return std::nullopt;
  return std::chrono::microseconds{*timeout};
}

}  // namespace regroup
