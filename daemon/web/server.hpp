#pragma once

#include <functional>
#include <memory>

#include "daemon/config/config.hpp"
#include "daemon/web/answer_page.hpp"
#include "daemon/web/push_route.hpp"

namespace regroup {

// Serves the pages, /metrics and /healthz at the configuration's `listen`. The server has its own
// threads and only reads the database, so no client can hold up the daemon. Answers and pushes
// are handed to the daemon.
class WebServer {
 public:
  // The server's dependencies. Each function must be safe from any thread.
  struct Needs {
    std::function<Moment()> clock;
    std::function<void(std::string_view)> log_error;
    TakeAnswer take_answer;
    TakePush take_push;
  };

  // Throws std::runtime_error if it cannot listen.
  WebServer(std::shared_ptr<const Config> config, Needs needs);
  WebServer(const WebServer&) = delete;
  WebServer& operator=(const WebServer&) = delete;
  ~WebServer();

  void configure(std::shared_ptr<const Config> config);
  // /healthz fails if the main loop reports false, or has not reported for a minute. It also
  // fails once the database is no longer the file that it was at construction.
  void report_health(bool healthy);
  void report_reload(bool succeeded);

 private:
  class Site;
  std::unique_ptr<Site> site_;
};

}  // namespace regroup
