#include "connectors/sources/api/api.hpp"

#include <fmt/format.h>

#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

constexpr int most_redirects = 5;

std::string path_of(const std::string& url) { return Url::parse(url).value_or(Url{}).path; }

PollFailure::Kind failure_kind_of(int status) {
  using enum PollFailure::Kind;
  if (status >= 500 || status == 408) return unavailable;
  if (status == 401 || status == 203) return unauthorized;  // Azure's sign-in page is a 203.
  if (status == 403) return forbidden;
  return status == 404 || status == 410 ? not_found : rejected;
}

std::string remedy_for(int status, const Server& server) {
  if (const auto own = server.remedies.find(status); own != server.remedies.end())
    return own->second;
  if (status == 401 || status == 203)
    return "the token is missing, wrong or expired; set a new one";
  if (!server.login && (status == 403 || status == 404)) {
    return fmt::format("no token is set, and {} {}; {}set token", server.subject,
                       status == 403 ? "is not public" : "does not exist, or is private",
                       status == 403 ? "" : "check its name and url, or ");
  }
  if (status == 403) return fmt::format("give the token read access to {}", server.subject);
  if (status == 404) {
    return fmt::format("{} does not exist, or the token cannot see it; check its name and url",
                       server.subject);
  }
  if (status == 410) return "the server has withdrawn this; check for a newer regroup";
  return status >= 500 ? "the server has trouble, and will be asked again"
                       : "check this source's settings";
}

}  // namespace

std::vector<JsonView> Reply::list(std::string_view key) const {
  JsonView found = json;
  for (const std::string& step : split(key, '/')) found = found[step];
  if (!found.is_list()) {
    throw PollFailure(fmt::format(
        "{} did not answer with the expected list; check that url names the right kind of server",
        path_of(url)));
  }
  return found.items();
}

bool Api::is_own(const std::string& url) const {
  const std::optional<Url> target = Url::parse(url);
  return target && !target->has_login &&
         target->origin() == Url::parse(server_->url).value_or(Url{}).origin();
}

std::optional<Seconds> Api::requested_wait(const HttpResponse& response) const {
  if (const std::optional<Seconds> wait = response.retry_after(now_)) return wait;
  for (const std::string prefix : {"x-ratelimit-", "ratelimit-", "x-ratelimit-requests-",
                                   "x-ratelimit-endpoint-requests-", "x-ratelimit-complexity-"}) {
    if (response.header(prefix + "remaining") != "0") continue;
    const std::string reset = response.header(prefix + "reset");
    std::optional<long long> number = parse_integer(reset);
    if (number > 100'000'000'000) *number /= 1000;                                 // Milliseconds.
    if (number && *number < 1'000'000'000) return bounded_wait(Seconds(*number));  // A delay.
    if (const auto until = number ? from_unix_seconds(*number) : parse_time(reset)) {
      return bounded_wait(*until - response.date().value_or(now_) + Seconds{1});
    }
  }
  return std::nullopt;
}

void Api::refuse(const std::string& url, const HttpResponse& response, int status) const {
  const std::string said = server_message(response, redactor_);
  const std::string answer = fmt::format("HTTP {} from {}{}", response.status, path_of(url),
                                         said.empty() ? "" : " (" + said + ")");
  const std::optional<Seconds> wait = requested_wait(response);
  if (status == 429 ||
      (status == 403 && (wait || lowercase(said).find("rate limit") != std::string::npos))) {
    const Seconds pause = std::max(wait.value_or(std::chrono::minutes{1}), Seconds{1});
    throw PollFailure(answer + ": rate limit reached; polling resumes by itself",
                      PollFailure::Kind::rate_limited, pause);
  }
  throw PollFailure(answer + ": " + remedy_for(status, *server_), failure_kind_of(status),
                    status >= 500   ? wait
                    : status == 401 ? server_->login_lag
                                    : std::nullopt);
}

HttpResponse Api::send(HttpRequest& request, bool after_rejection) {
  HttpRequest sent = request;
  sent.headers.insert(sent.headers.end(), server_->headers.begin(), server_->headers.end());
  if (server_->login) {
    for (auto& header : server_->login({*transport_, now_, redactor_, after_rejection}))
      sent.headers.push_back(std::move(header));
  }
  for (int redirects = 0; redirects <= most_redirects; ++redirects) {
    if (!is_own(request.url)) {
      throw PollFailure(
          fmt::format(
              "the server points to {}, where the token is not sent; if that is a sign-in page, "
              "the token is wrong or expired, and if the server has moved, change url",
              Url::parse(request.url).value_or(Url{"", "another address"}).host),
          redirects > 0 ? PollFailure::Kind::unauthorized : PollFailure::Kind::unavailable);
    }
    sent.url = request.url;
    auto response = transport_->send(sent, server_->route);
    if (!response) throw PollFailure(response.error().message);
    if (server_->inspect) server_->inspect(*response);
    const int status = response->status;
    if (status / 100 != 3 || status == 304 || response->header("location").empty())
      return std::move(*response);
    request.url = resolve_url(request.url, response->header("location"));
  }
  throw PollFailure("the server redirects in a circle; check url");
}

Reply Api::call(HttpRequest request) {
  HttpResponse response = send(request, false);
  if (response.status == 401 && server_->renews_login) response = send(request, true);
  const int status = server_->true_status ? server_->true_status(response) : response.status;
  const bool conditional = !request.headers.empty() && request.headers[0].first == "If-None-Match";
  if (status != 200 && !(status == 304 && conditional) &&
      !(status == 201 && request.method == "POST"))
    refuse(request.url, response, status);
  if (const auto wait = requested_wait(response); wait && wait->count() > 0) pause_ = wait;
  if (status == 304) return {request.url, std::move(response), {}};
  auto json = JsonView::parse(response.body);
  if (!json) {
    throw PollFailure(fmt::format(
        "{} answered with {}; check url, and any proxy or sign-in page before the server",
        path_of(request.url),
        trim(response.body).starts_with('<') ? "a web page in place of JSON" : json.error()));
  }
  return {request.url, std::move(response), *json};
}

Reply Api::get(const std::string& url, const std::string& etag) {
  return call({.url = url, .headers = etag.empty() ? Headers{} : Headers{{"If-None-Match", etag}}});
}

Reply Api::post(const std::string& url, const Json& body) {
  return call({.url = url, .method = "POST", .body = dump_json(body)});
}

std::optional<Reply> Api::find(const std::string& url) {
  try {
    return get(url);
  } catch (const PollFailure& failure) {
    if (failure.kind == PollFailure::Kind::not_found) return std::nullopt;
    throw;
  }
}

std::optional<Reply> Api::get_if_allowed(const std::string& url) {
  try {
    return get(url);
  } catch (const PollFailure& failure) {
    if (failure.is_refusal()) return std::nullopt;
    throw;
  }
}

std::string Api::next_link(const Reply& reply) const {
  const std::string header = reply.response.header("link");
  Scanner links(header);
  for (links.take_until("<"); links.take("<"); links.take_until("<")) {
    const std::string target(links.take_until(">"));
    const std::string relation = replace_all(lowercase(links.take_until("<")), "\"", "");
    if (relation.find("rel=next") == std::string::npos) continue;
    std::string next = resolve_url(reply.url, target);
    if (!is_own(next) && server_->links_misname_host) next = with_query_of(target, reply.url);
    if (!is_own(next)) {
      throw PollFailure(
          "the link to the next page leads to another origin, where the token is not sent; set url "
          "to the address that the server uses for itself");
    }
    return next;
  }
  return "";
}

Instant required_time(const JsonView& item, std::string_view field) {
  if (const std::optional<Instant> at = item[field].time()) return *at;
  throw PollFailure(fmt::format(
      "an item has no readable {}; check that url names the right kind of server", field));
}

}  // namespace regroup
