#pragma once

#include <string>
#include <string_view>

#include "daemon/cli/command.hpp"

namespace regroup::init {

// Asks a person at a terminal for an option that was left out.
void ask(Invocation& args, const std::string& option, std::string_view question);

// The environment variable that `option` names, else `usual`. An invalid name may be the secret
// itself, so the error does not quote it.
[[nodiscard]] std::string variable_name(const Invocation& args, std::string_view option,
                                        const std::string& usual);

}  // namespace regroup::init
