#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "daemon/config/config.hpp"
#include "daemon/store/database.hpp"

namespace regroup {

// Caches the most recently requested project pages. A page is rendered once for each change.
// Replays run on a separate thread, and a request waits only briefly for its replay. Safe from any
// thread.
class PageCache {
 public:
  PageCache(std::function<Moment()> clock, std::function<void(std::string_view)> log_error)
      : clock_(std::move(clock)), log_error_(std::move(log_error)) {}
  PageCache(const PageCache&) = delete;
  PageCache& operator=(const PageCache&) = delete;
  ~PageCache() { forget(); }

  // `project` must belong to `config`.
  [[nodiscard]] std::shared_ptr<const std::string> page(Database& database,
                                                        const std::shared_ptr<const Config>& config,
                                                        const Project& project);
  // Drops all pages, and abandons their replays.
  void forget();

 private:
  struct Entry;

  std::shared_ptr<Entry> entry_for(const std::shared_ptr<const Config>& config,
                                   const Project& project);
  void order_replay(const std::shared_ptr<Entry>& entry);
  void work(const std::stop_token& stop);
  void replay_for(Entry& entry);

  std::function<Moment()> clock_;
  std::function<void(std::string_view)> log_error_;
  std::mutex mutex_;
  std::list<std::shared_ptr<Entry>> entries_;  // The most recently used first.
  std::deque<std::shared_ptr<Entry>> orders_;
  std::condition_variable_any ordered_;
  std::jthread worker_;  // Started when the first replay is requested.
};

}  // namespace regroup
