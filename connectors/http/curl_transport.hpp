#pragma once

#include <memory>
#include <stop_token>

#include "connectors/http/transport.hpp"

namespace regroup {

// The real network. It keeps connections open between requests, and abandons a request within
// about a second of `stop`.
[[nodiscard]] std::unique_ptr<Transport> make_curl_transport(std::stop_token stop = {});

}  // namespace regroup
