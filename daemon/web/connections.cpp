#include "daemon/web/connections.hpp"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>

namespace regroup {

void hang_up_on_clients(int port) {
  // Descriptors are handed out lowest first, so the clients' descriptors lie below this limit.
  const int end = std::min(getdtablesize(), 16384);
  for (int descriptor = 0; descriptor < end; ++descriptor) {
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
