#include "connectors/channels/posting.hpp"

#include <fmt/format.h>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

// Checks the body and not the content type, since Slack labels its plain "ok" as HTML.
bool is_web_page(std::string_view body) {
  const std::string start = lowercase(body.substr(0, 500));
  return start.starts_with('<') &&
         (start.find("<html") != std::string::npos || start.starts_with("<!doctype html"));
}

bool is_from_proxy(const HttpResponse& response, IsOwnError is_own_error) {
  const std::string_view body = trim(response.body);
  if (response.succeeded()) return is_web_page(body);  // A maintenance or sign-in page.
  if (is_own_error(body, JsonView::parse(body).value_or(JsonView{}))) return false;
  switch (response.status) {
    case 301:  // These mean a wrong address or request, even from a proxy.
    case 308:
    case 400:
    case 413:
      return false;
    case 302:
    case 303:
    case 307:
    case 404:
    case 405:
    case 407:
    case 421:
      return true;
    default:
      return !body.empty();
  }
}

}  // namespace

std::string read_hook_url(const Settings& settings, Channel& channel) {
  const Settings place = settings.required("url", "{env: CHAT_URL}");
  std::string url = *place.secret();
  if (!url.empty() && !Url::parse(url).value_or(Url{}).is_web()) {
    place.fail("is not a web address; paste the whole one, beginning with https://");
  }
  channel.destination = fingerprint(url).substr(0, 8);
  channel.redactor.add_url(url);
  channel.route = read_http_route(settings, channel.redactor);
  return url;
}

Posted post(const Channel& channel, const HttpRequest& request, const SendContext& context,
            IsOwnError is_own_error) {
  auto response = context.transport.send(request, channel.route);
  if (!response) return {{Receipt::Outcome::retry, response.error().message}};
  const int status = response->status;
  const bool from_proxy = is_own_error != nullptr && is_from_proxy(*response, is_own_error);
  Receipt receipt{.detail = fmt::format("HTTP {}", status),
                  .wait = response->retry_after(context.now)};
  if (response->succeeded() && !from_proxy) {
    receipt.outcome = Receipt::Outcome::delivered;
    return {receipt, std::move(*response)};
  }
  const std::string said = server_message(*response, channel.redactor);
  if (!said.empty()) receipt.detail += " (" + said + ")";
  if (status != 408 && status != 429 && status < 500) {
    if (from_proxy) {
      receipt.detail +=
          ", which is not the service's own answer; if it lasts, check this channel's url and any "
          "proxy before the service";
    } else {
      receipt.outcome = Receipt::Outcome::refused;
      receipt.detail += "; check this channel's url and settings";
    }
  }
  return {receipt, std::move(*response), from_proxy};
}

Posted post_json(const Channel& channel, const std::string& url, std::string body,
                 const SendContext& context, IsOwnError is_own_error) {
  Posted posted =
      post(channel, {.url = url, .method = "POST", .body = std::move(body)}, context, is_own_error);
  if (posted.response.status == 410 && !posted.from_proxy)
    posted.receipt.outcome = Receipt::Outcome::gone;
  return posted;
}

std::string repeat_key(const Message& message, std::string_view destination) {
  return message.id + "-" + fingerprint(destination).substr(0, 8);
}

}  // namespace regroup
