#pragma once

#include <string>

#include "connectors/channels/channel.hpp"

namespace regroup {

// Reads the secret `url` and the route to it. The URL is used as given, and is empty where secrets
// are not resolved.
[[nodiscard]] std::string read_hook_url(const Settings& settings, Channel& channel);

struct Posted {
  Receipt receipt;
  HttpResponse response;  // With status 0 if none came.
};

// Sends `request`. Any 2xx is delivered; network errors, 408, 429 and 5xx are retried; the rest is
// refused.
[[nodiscard]] Posted post(const Channel& channel, const HttpRequest& request, const Outlet& outlet);

// The same for a POST of `body`, where the receipt is all that matters.
[[nodiscard]] Receipt post_json(const Channel& channel, const std::string& url, std::string body,
                                const Outlet& outlet);

}  // namespace regroup
