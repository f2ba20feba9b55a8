#include "daemon/web/connections.hpp"

#include <netinet/in.h>
#include <sys/socket.h>

#include <filesystem>

#include "connectors/base/text.hpp"

namespace regroup {

void hang_up_on_clients(int port) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc/self/fd", error), end;
       !error && entry != end; entry.increment(error)) {
    const int descriptor =
        static_cast<int>(parse_integer(entry->path().filename().string()).value_or(-1));
    sockaddr_in6 address{};  // The port has the same place in both families.
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (getsockname(descriptor, generic, &size) != 0 ||
        (address.sin6_family != AF_INET && address.sin6_family != AF_INET6))
      continue;
    if (ntohs(address.sin6_port) == port && getpeername(descriptor, generic, &size) == 0)
      shutdown(descriptor, SHUT_RDWR);
  }
}

}  // namespace regroup
