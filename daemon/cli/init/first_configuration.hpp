#pragma once

#include <string>

#include "daemon/cli/command.hpp"
#include "daemon/cli/init/block.hpp"
#include "daemon/config/source_guess.hpp"

namespace regroup::init {

struct FirstConfiguration {
  std::string project;  // The name of its one project.
  Block file;
};

// The whole file, from the options or from questions.
[[nodiscard]] FirstConfiguration first_configuration(Invocation& args, const SourceGuess& source);

}  // namespace regroup::init
