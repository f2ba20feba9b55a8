#pragma once

#include <deque>
#include <map>
#include <string>

#include "daemon/store/database.hpp"
#include "daemon/store/wait.hpp"

namespace regroup {

// When each server may be asked again: the pauses that it has asked for, and the pace that regroup
// keeps by itself. A key names the requests that share a limit. For the main thread only.
class RateLimits {
 public:
  // Loads the stored pauses.
  explicit RateLimits(Database& database);

  void pause(const std::string& key, Seconds length, Moment now);
  // The same, and the pause outlasts a restart. `key` is stored, so it must not reveal a secret.
  void pause_and_store(const std::string& key, Seconds length, Moment now);
  [[nodiscard]] Wait pause_of(const std::string& key) const;

  void note_request(const std::string& key, Moment now);
  // The wait until one more request keeps to `most` in each `period`, which is a minute at most.
  [[nodiscard]] Wait pace(const std::string& key, std::size_t most, Seconds period) const;

 private:
  struct Limit {
    Wait pause;
    std::deque<Moment> requests;  // Those of the last minute.
  };

  Database* database_;
  std::map<std::string, Limit> limits_;
};

}  // namespace regroup
