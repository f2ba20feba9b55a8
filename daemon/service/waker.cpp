#include "daemon/service/waker.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>

#include <algorithm>
#include <array>
#include <system_error>

namespace regroup {

Waker::Waker() : bell_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
  sigset_t handled{};
  sigemptyset(&handled);
  for (const int signal : {SIGTERM, SIGINT, SIGHUP}) sigaddset(&handled, signal);
  signals_ = FileDescriptor(signalfd(-1, &handled, SFD_CLOEXEC | SFD_NONBLOCK));
  if (!bell_ || !signals_)
    throw std::system_error(errno, std::generic_category(), "cannot wait for signals");
  pthread_sigmask(SIG_BLOCK, &handled, &previous_mask_);
}

Waker::~Waker() {
  wait({});  // A second signal during the stop must not turn it into a crash.
  pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
}

void Waker::ring() const { eventfd_write(bell_.get(), 1); }

Waker::Request Waker::wait(std::chrono::milliseconds longest) const {
  std::array<pollfd, 2> watched{{{bell_.get(), POLLIN}, {signals_.get(), POLLIN}}};
  if (poll(watched.data(), watched.size(), static_cast<int>(std::max<long>(longest.count(), 0))) <=
      0)
    return Request::none;
  eventfd_t rings = 0;
  eventfd_read(bell_.get(), &rings);
  Request request = Request::none;
  for (signalfd_siginfo signal{}; read(signals_.get(), &signal, sizeof signal) > 0;) {
    request = std::max(request, signal.ssi_signo == SIGHUP ? Request::reload : Request::stop);
  }
  return request;
}

}  // namespace regroup
