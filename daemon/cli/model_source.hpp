#pragma once

#include "daemon/config/config.hpp"

namespace regroup {

struct ProjectModel {
  policy::Model model;  // Without phases where the release process is not known.
  policy::Position position;
};

// Reads the database only for what the project does not fix itself. Throws InputError while fault
// growth is not known.
[[nodiscard]] ProjectModel model_of(const Config& config, const Project& project, Instant now);

}  // namespace regroup
