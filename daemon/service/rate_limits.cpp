#include "daemon/service/rate_limits.hpp"

namespace regroup {

RateLimits::RateLimits(Database& database) : database_(&database) {
  Rows rows = database.query("SELECT key, wait_from, wait_until FROM pauses");
  Wait wait;
  for (std::string key; rows.next(key, wait.from, wait.until);) limits_[key].pause = wait;
}

void RateLimits::pause(const std::string& key, Seconds length, Moment now) {
  limits_[key].pause = Wait::of(length, now);
}

void RateLimits::pause_and_store(const std::string& key, Seconds length, Moment now) {
  pause(key, length, now);
  database_->run("DELETE FROM pauses WHERE wait_until <= ?", now);
  database_->run("REPLACE INTO pauses (key, wait_from, wait_until) VALUES (?, ?, ?)", key, now,
                 limits_[key].pause.until);
}

Wait RateLimits::pause_of(const std::string& key) const {
  const auto limit = limits_.find(key);
  return limit == limits_.end() ? Wait{} : limit->second.pause;
}

void RateLimits::note_request(const std::string& key, Moment now) {
  std::deque<Moment>& requests = limits_[key].requests;
  std::erase_if(requests,
                [&](Moment at) { return !Wait::of(std::chrono::minutes{1}, at).holds(now); });
  requests.push_back(now);
}

Wait RateLimits::pace(const std::string& key, std::size_t most, Seconds period) const {
  const auto limit = limits_.find(key);
  if (limit == limits_.end() || limit->second.requests.size() < most) return {};
  return Wait::of(period, limit->second.requests[limit->second.requests.size() - most]);
}

}  // namespace regroup
