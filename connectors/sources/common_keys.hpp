#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/sources/polling/filters.hpp"
#include "connectors/sources/source.hpp"

namespace regroup {

// Returns nullopt if that half is absent or false. The first of `kinds` is the default.
[[nodiscard]] std::optional<Selection> select_releases(const Settings& settings, Source& source,
                                                       const std::vector<std::string>& kinds);
[[nodiscard]] std::optional<Selection> select_faults(const Settings& settings, Source& source,
                                                     const std::vector<std::string>& kinds);

// Reads the keys that all servers share, and returns the token. `default_url` may be empty.
std::string connect_source(const Settings& settings, Source& source,
                           const std::string& default_url);
// Sends the token as the password of `user` if that key is there, and else as a bearer token.
void authorize_as_user(const Settings& settings, const std::string& token, Server& server);

}  // namespace regroup
