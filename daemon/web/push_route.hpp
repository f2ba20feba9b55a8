#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "daemon/config/config.hpp"
#include "daemon/web/listener.hpp"

namespace regroup {

// Reads and stores a push to a project's source, and returns the reply for its sender.
using TakePush = std::function<WebReply(const std::string& project, const std::string& source,
                                        const Push& push)>;

// Serves POST /projects/NAME/push/SOURCE. The token and the limits are checked before the body is
// read, and the body goes to a file without a name, so that uploads take no memory.
class PushRoute {
 public:
  static constexpr int most_at_once = 32;

  explicit PushRoute(TakePush take) : take_(std::move(take)) {}

  [[nodiscard]] static bool matches(const WebRequest& request);
  // For the listener's own thread only. `token` is the one that the request gave.
  [[nodiscard]] Listener::Routing route(const WebRequest& request, const std::string& token,
                                        const Config& config);

 private:
  struct Upload;
  using SourceKey = std::pair<std::string, std::string>;

  [[nodiscard]] bool is_within_rate(const SourceKey& source);

  TakePush take_;
  std::atomic<int> uploads_ = 0;
  // When each source's pushes so far would have ended, had they come at the steady rate.
  std::map<SourceKey, std::chrono::steady_clock::time_point> paid_until_;
};

}  // namespace regroup
