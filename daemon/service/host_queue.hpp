#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <string>

namespace regroup {

// Hands out turns at hosts, a few at a time for each, in the order in which they were asked for.
// No step looks at the other waiting ones.
class HostQueue {
 public:
  using Ticket = std::size_t;

  void add(const std::string& host, Ticket ticket);
  // The ticket that may start now, if there is one.
  [[nodiscard]] std::optional<Ticket> next() const;
  void begin_next();
  void end_one(const std::string& host);
  [[nodiscard]] int running() const { return running_; }

 private:
  struct Host {
    std::deque<Ticket> waiting;
    int running = 0;
    bool ready = false;
  };

  void offer(Host& host);

  std::map<std::string, Host> hosts_;
  std::deque<Host*> ready_;  // The hosts with a free slot and a waiting ticket.
  int running_ = 0;
};

}  // namespace regroup
