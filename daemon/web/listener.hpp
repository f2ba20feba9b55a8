#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>

namespace regroup {

using WebFields = std::multimap<std::string, std::string>;

struct WebRequest {
  std::string method;
  std::string path;   // Decoded, and without the query.
  WebFields query;    // Decoded.
  WebFields headers;  // The names are in lower case.
  std::string body;

  // Empty if the header is absent.
  [[nodiscard]] std::string header(const std::string& name) const;
};

struct WebReply {
  int status = 200;
  std::string type;
  std::shared_ptr<const std::string> body;  // Never null. Clients share one copy of a cached page.
  WebFields headers;
};

// One line of text.
[[nodiscard]] WebReply plain_reply(int status, const std::string& text, WebFields headers = {});
// Asks the client to try again in a second.
[[nodiscard]] WebReply busy_reply();

// How to serve a request whose head has been accepted.
struct WebRoute {
  struct BodyLimit {
    std::size_t bytes = 0;
    std::string refusal;  // The text of the 413 for a longer body.
  };

  std::function<WebReply(const WebRequest&)> respond;  // Runs on a worker thread, and may be slow.
  std::optional<BodyLimit> body_limit;                 // Without it, a body is discarded.
  // If set, it gets the body as it arrives, and the request does not. Like `route`, it must not
  // wait.
  std::function<void(std::string_view)> take_piece;
};

// An HTTP server with bounded memory, connections and threads. It serves one request on each
// connection, answers HEAD as GET without the body, and ignores Range.
class Listener {
 public:
  using Routing = std::variant<WebReply, WebRoute>;

  struct Options {
    std::string host;
    int port = 0;
    // Is given each request before its body is read. It must not wait, since it runs on the one
    // thread that talks to all clients.
    std::function<Routing(const WebRequest&)> route;
    // Is told of each exception from `route` or `respond`. The client then gets a 500.
    std::function<void(std::string_view)> log_error;
    WebFields common_headers;
    // One more connection closes the one that has made no progress for longest.
    std::size_t most_connections = 256;
    // A client has this long for each of the head, the body and the reply, and a second more for
    // each 64 KiB of the last two.
    std::chrono::milliseconds patience{10'000};
  };

  // Throws std::runtime_error if it cannot listen.
  explicit Listener(Options options);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  // Waits for the calls of `respond` that have begun, but for no client.
  ~Listener();

  [[nodiscard]] int port() const;

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace regroup
