#include "daemon/service/host_queue.hpp"

namespace regroup {
namespace {

constexpr int most_at_a_host = 4;
constexpr int most_in_all = 128;

}  // namespace

void HostQueue::offer(Host& host) {
  if (host.ready || host.waiting.empty() || host.running >= most_at_a_host) return;
  host.ready = true;
  ready_.push_back(&host);
}

void HostQueue::add(const std::string& host, Ticket ticket) {
  hosts_[host].waiting.push_back(ticket);
  offer(hosts_[host]);
}

std::optional<HostQueue::Ticket> HostQueue::next() const {
  if (ready_.empty() || running_ >= most_in_all) return std::nullopt;
  return ready_.front()->waiting.front();
}

void HostQueue::begin_next() {
  Host& host = *ready_.front();
  ready_.pop_front();
  host.ready = false;
  host.waiting.pop_front();
  ++host.running;
  ++running_;
  offer(host);
}

void HostQueue::end_one(const std::string& host) {
  --hosts_[host].running;
  --running_;
  offer(hosts_[host]);
}

}  // namespace regroup
