#include "connectors/http/transport.hpp"

#include <curl/curl.h>

#include <algorithm>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

std::optional<Instant> parse_http_date(const std::string& text) {
  return text.empty() ? std::nullopt : from_unix_seconds(curl_getdate(text.c_str(), nullptr));
}

}  // namespace

std::string HttpResponse::header(std::string_view name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? "" : found->second;
}

std::optional<Instant> HttpResponse::date() const { return parse_http_date(header("date")); }

std::optional<Seconds> HttpResponse::retry_after(Instant now) const {
  const std::string value = header("retry-after");
  if (const std::optional<double> seconds = parse_number(value)) {
    return bounded_wait(Seconds{*seconds});
  }
  if (const std::optional<Instant> until = parse_http_date(value)) {
    return bounded_wait(*until - date().value_or(now));
  }
  return std::nullopt;
}

Seconds bounded_wait(Seconds wait) {
  return std::clamp<Seconds>(wait, Seconds{0}, std::chrono::days{1});
}

}  // namespace regroup
