#pragma once

#include <string>

#include "connectors/base/settings.hpp"
#include "connectors/http/redactor.hpp"
#include "connectors/http/transport.hpp"

namespace regroup {

// Reads `proxy`, `timeout` and the files for TLS, which every source and channel on a network
// takes.
[[nodiscard]] Route read_route(const Settings& settings, Redactor& redactor);
// Like read_route, and also reads `headers`.
[[nodiscard]] Route read_http_route(const Settings& settings, Redactor& redactor);

// Reads an http or https address that is no secret. The result has no slash at its end.
[[nodiscard]] std::string read_public_url(const Settings& url);

// A short line from an error's body: its message if it is JSON, and nothing if it is a web page.
[[nodiscard]] std::string server_message(const HttpResponse& response, const Redactor& redactor);

}  // namespace regroup
