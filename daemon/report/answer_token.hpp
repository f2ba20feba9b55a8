#pragma once

#include <optional>
#include <string>
#include <string_view>

// The token in an answer link: a call's id and its signature. A token gives access to that call
// only.
namespace regroup {

inline constexpr std::string_view answer_route = "/answer/";

[[nodiscard]] std::string answer_token(const std::string& key, const std::string& thread);
// The call's id; nullopt for a token that `key` has not signed, and for an empty key.
[[nodiscard]] std::optional<std::string> thread_of_token(const std::string& key,
                                                         const std::string& token);

}  // namespace regroup
