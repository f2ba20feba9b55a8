#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <utility>
#include <vector>

#include "connectors/base/duration.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

inline constexpr std::size_t most_response_bytes = std::size_t{32} << 20U;

using Headers = std::vector<std::pair<std::string, std::string>>;

// How one source or channel reaches its server. TLS is always verified.
struct Route {
  std::string proxy;              // Empty: the usual environment variables decide.
  std::filesystem::path ca_file;  // Empty: the system's authorities.
  Seconds timeout{30};            // For a whole request.
  // A client certificate, as for a company's gateway. The key may be in the certificate's file.
  std::filesystem::path cert_file{};
  std::filesystem::path key_file{};
  Headers headers{};  // Their values are secrets.
};

struct HttpRequest {
  std::string url;
  std::string method = "GET";
  Headers headers;
  std::string body;  // JSON, if there is one.
};

struct HttpResponse {
  int status = 0;
  std::map<std::string, std::string, std::less<>> headers;  // By name in lower case.
  std::string body;

  [[nodiscard]] bool succeeded() const { return status >= 200 && status < 300; }
  // Empty if absent.
  [[nodiscard]] std::string header(std::string_view name) const;
  // The server's clock.
  [[nodiscard]] std::optional<Instant> date() const;
  // The Retry-After header, in either of its forms; never negative, and a day at most.
  [[nodiscard]] std::optional<Seconds> retry_after(Instant now) const;
};

struct Mail {
  std::string url;
  bool require_tls = true;
  std::string user;
  std::string password;
  std::string from;
  std::vector<std::string> to;
  std::string content;  // Headers and body, with CRLF line ends.
};

// A recipient for whom the server did not take a mail.
struct Rejection {
  std::string recipient;
  int smtp_reply = 0;
  std::string said;  // The whole reply.
};
using Rejections = std::vector<Rejection>;

struct TransportError {
  std::string message;
  int smtp_reply = 0;
  bool unsuitable_server = false;  // The server lacks TLS, or any password login.
};

// The network, for one thread at a time. It follows no redirect, and never sleeps or retries.
class Transport {
 public:
  virtual ~Transport() = default;
  [[nodiscard]] virtual tl::expected<HttpResponse, TransportError> send(const HttpRequest& request,
                                                                        const Route& route) = 0;
  // On success, all but the returned recipients have the mail. After an error, nobody has it.
  [[nodiscard]] virtual tl::expected<Rejections, TransportError> send(const Mail& mail,
                                                                      const Route& route) = 0;
};

// Clamps a pause that a server asked for to between zero and one day.
[[nodiscard]] Seconds bounded_wait(Seconds wait);

}  // namespace regroup
