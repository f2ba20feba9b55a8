#pragma once

#include "daemon/cli/command.hpp"
#include "daemon/cli/init/block.hpp"
#include "daemon/config/source_guess.hpp"

namespace regroup::init {

// Finds the source from the options, this clone's remote, or questions. The result's type is empty
// if there is no source.
[[nodiscard]] SourceGuess find_source(Invocation& args);

// The environment variable for a server's token.
[[nodiscard]] std::string token_variable(const Invocation& args, const SourceGuess& source);
// Whether an environment variable holds anything.
[[nodiscard]] bool is_set(const std::string& variable);

// A project's `sources`.
[[nodiscard]] Block source_block(const Invocation& args, const SourceGuess& source);

}  // namespace regroup::init
