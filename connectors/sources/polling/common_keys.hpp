#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/sources/polling/selection.hpp"
#include "connectors/sources/polling/source.hpp"

namespace regroup {

// Returns nullopt if that key is absent or false. The first of `kinds` is the default.
[[nodiscard]] std::optional<Selection> select_releases(const Settings& settings, Source& source,
                                                       const std::vector<std::string>& kinds);
[[nodiscard]] std::optional<Selection> select_faults(const Settings& settings, Source& source,
                                                     const std::vector<std::string>& kinds);

// Reads the keys that all servers share, and returns the token. `default_url` may be empty.
Secret connect_source(const Settings& settings, Source& source, const std::string& default_url);

// Each sends the token, if there is one, as its file has it at the time of the request.
void authorize_by_header(Server& server, const Secret& token, const std::string& header,
                         const std::string& prefix = "");
void authorize_by_password(Server& server, const Secret& token, const std::string& user);
// As the password of `user` if that key is there, and else as a bearer token.
void authorize_as_user(const Settings& settings, const Secret& token, Server& server);

}  // namespace regroup
