#include "connectors/channels/posting.hpp"

#include <fmt/format.h>

#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup {

std::string read_hook_url(const Settings& settings, Channel& channel) {
  const Settings place = settings.required("url", "{env: CHAT_URL}");
  std::string url = *place.secret();
  if (!url.empty() && !Url::parse(url).value_or(Url{}).is_web()) {
    place.fail("is not a web address; paste the whole one, beginning with https://");
  }
  channel.redactor.add_url(url);
  channel.route = read_route(settings, channel.redactor);
  return url;
}

Posted post(const Channel& channel, const HttpRequest& request, const Outlet& outlet) {
  auto response = outlet.transport.send(request, channel.route);
  if (!response) return {{Receipt::Outcome::retry, response.error().message}};
  const int status = response->status;
  Receipt receipt{.detail = fmt::format("HTTP {}", status),
                  .wait = response->retry_after(outlet.now)};
  if (response->succeeded()) {
    receipt.outcome = Receipt::Outcome::delivered;
    return {receipt, std::move(*response)};
  }
  const std::string said = server_message(*response, channel.redactor);
  if (!said.empty()) receipt.detail += " (" + said + ")";
  if (status != 408 && status != 429 && status < 500) {
    receipt.outcome = Receipt::Outcome::refused;
    receipt.detail += "; check this channel's url and settings";
  }
  return {receipt, std::move(*response)};
}

Receipt post_json(const Channel& channel, const std::string& url, std::string body,
                  const Outlet& outlet) {
  return post(channel, {.url = url, .method = "POST", .body = std::move(body)}, outlet).receipt;
}

}  // namespace regroup
