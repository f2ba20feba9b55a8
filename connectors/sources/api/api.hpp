#pragma once

#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "connectors/base/json.hpp"
#include "connectors/http/redactor.hpp"
#include "connectors/http/transport.hpp"

namespace regroup {

// Why a page could not be read. The message has the remedy.
struct PollFailure : std::runtime_error {
  enum class Kind {
    unavailable,   // No usable answer. It may pass, and is no evidence of anything.
    rate_limited,  // The server asks for a pause.
    unauthorized,  // The token is missing or wrong.
    forbidden,     // The token may not read this.
    not_found,
    rejected,  // The server does not accept the request as it is written.
  };

  explicit PollFailure(const std::string& message, Kind cause = Kind::unavailable,
                       std::optional<Seconds> wait = std::nullopt)
      : std::runtime_error(message), kind(cause), retry_after(wait) {}

  // Whether the server answered "no", and would do so again.
  [[nodiscard]] bool is_refusal() const {
    return kind != Kind::unavailable && kind != Kind::rate_limited;
  }

  Kind kind;
  std::optional<Seconds> retry_after;
};

class Api;

// What signing in may need.
struct LoginContext {
  Transport& transport;
  Instant now;
  Redactor& redactor;     // For every secret that it reads or makes.
  bool rejected = false;  // The last headers got a 401.
};

struct Server {
  std::string url;  // Requests go to this origin only. Empty for a local source.
  Route route;
  Headers headers;
  // The headers that sign a request in; may be unset. Throws PollFailure.
  std::function<Headers(const LoginContext&)> login;
  bool renews_login = false;         // Then a request that gets a 401 is made once more.
  std::optional<Seconds> login_lag;  // For how long a new login may still get a 401.
  Redactor redactor;
  std::string subject;  // What a 404 fails to find, such as "the repository acme/billing".
  // For a server that may name a wrong host in its links: only their query is then used.
  bool links_misname_host = false;
  // Sees each answer first, and throws for a vendor's own signs of failure.
  std::function<void(const HttpResponse&)> inspect;
  // For a server that reports errors in the body: the HTTP status that an answer stands for.
  std::function<int(const HttpResponse&)> true_status;
  std::map<int, std::string> remedies;  // By status, where the usual remedy would mislead.
  // For a server that comes in variants with different addresses, as Jira does: asks which this is.
  // The answer is kept in the cursor, and asked for again when an address is not found.
  std::function<std::string(Api&)> identify;
};

struct Reply {
  std::string url;  // After redirects.
  HttpResponse response;
  JsonView json;

  [[nodiscard]] bool unchanged() const { return response.status == 304; }
  // The list under `key`, which may be a path such as "data/issues", or at the top for an empty
  // key. Throws if there is none.
  [[nodiscard]] std::vector<JsonView> list(std::string_view key = "") const;
};

// JSON over HTTP from one server. Anything but success with JSON throws PollFailure, so that a
// failed poll never looks like an empty one.
class Api {
 public:
  Api(Transport& transport, const Server& server, Instant now)
      : transport_(&transport), server_(&server), now_(now), redactor_(server.redactor) {}

  Reply get(const std::string& url, const std::string& etag = "");
  Reply post(const std::string& url, const Json& body);
  // Returns nullopt where the server says that there is no such thing.
  std::optional<Reply> find(const std::string& url);
  std::optional<JsonView> find_json(const std::string& url) {
    const std::optional<Reply> reply = find(url);
    return reply ? std::optional(reply->json) : std::nullopt;
  }
  // These two are for a question that only confirms something. They return nothing if the server
  // lacks the answer, or keeps it from this token.
  std::optional<Reply> get_if_allowed(const std::string& url);
  JsonView json_if_allowed(const std::string& url) {
    return get_if_allowed(url).value_or(Reply{}).json;
  }

  // The Link header's next page; empty if there is none.
  [[nodiscard]] std::string next_link(const Reply& reply) const;
  [[nodiscard]] const Server& server() const { return *server_; }
  // Also knows the secrets that were read for these requests.
  [[nodiscard]] const Redactor& redactor() const { return redactor_; }
  // Set when an answer was good, but asked for a pause before the next request.
  [[nodiscard]] std::optional<Seconds> pause() const { return pause_; }
  // For what was passed over without failing. It stays in the source's status until a new sync.
  void add_note(std::string note) { notes_.push_back(std::move(note)); }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  std::string variant;  // What Server::identify has answered.

 private:
  Reply call(HttpRequest request);
  // Follows redirects within the server, and leaves the last address in `request`.
  HttpResponse send(HttpRequest& request, bool after_rejection);
  [[nodiscard]] bool is_own(const std::string& url) const;
  [[nodiscard]] std::optional<Seconds> requested_wait(const HttpResponse& response) const;
  [[noreturn]] void refuse(const std::string& url, const HttpResponse& response, int status) const;

  Transport* transport_;
  const Server* server_;
  Instant now_;
  Redactor redactor_;
  std::optional<Seconds> pause_;
  std::vector<std::string> notes_;
};

// The time in `field`. Throws if it is missing, since an item without it cannot be placed.
[[nodiscard]] Instant required_time(const JsonView& item, std::string_view field);

}  // namespace regroup
