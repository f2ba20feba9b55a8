#pragma once

#include <string>
#include <string_view>

#include "connectors/base/json.hpp"
#include "connectors/channels/channel.hpp"

namespace regroup {

// Reads the secret `url` and the route to it. The URL is used as given, and is empty where secrets
// are not resolved.
[[nodiscard]] std::string read_hook_url(const Settings& settings, Channel& channel);

struct Posted {
  Receipt receipt;
  HttpResponse response;  // The status is 0 if no response came.
  bool from_proxy = false;
};

// Whether an error's body is in the service's own form. `json` is empty if `text` is not JSON.
using IsOwnError = bool (*)(std::string_view text, const JsonView& json);

// Sends `request`. A 2xx is delivered; network errors, 408, 429 and 5xx are retried; anything else
// is refused. An error from a proxy in front of the service is retried, since the service may only
// be restarting. Without `is_own_error` a proxy cannot be recognised, and the status alone decides.
[[nodiscard]] Posted post(const Channel& channel, const HttpRequest& request,
                          const SendContext& context, IsOwnError is_own_error);

// Like post(), for a POST of `body` to a webhook. A 410 means that the webhook is gone for good.
[[nodiscard]] Posted post_json(const Channel& channel, const std::string& url, std::string body,
                               const SendContext& context, IsOwnError is_own_error);

// The idempotency key by which a service recognises a retry. The key differs for each room, since a
// service may keep one list of keys for all of a sender's rooms.
[[nodiscard]] std::string repeat_key(const Message& message, std::string_view destination);

}  // namespace regroup
