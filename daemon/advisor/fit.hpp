#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/config/project.hpp"
#include "estimator/fault_fit.hpp"
#include "estimator/release_fit.hpp"

namespace regroup {

// The model of a project: its settings, completed by what its history shows.
struct Fit {
  policy::Model model;  // Without phases while the release process is unknown.
  std::optional<estimator::FaultFit> fault_fit;
  std::optional<estimator::ReleaseFit> release_fit;
  ProcessType process = ProcessType::unknown;
  bool process_fitted = false;
  std::string process_reason;
  std::string missing;  // What the history must still show; empty if the model is complete.
  std::vector<std::string> notes;
};

// The first step of a fit: fault growth, which is all that the continuous threshold needs.
[[nodiscard]] Fit fit_growth(const Project& project, const estimator::Timeline& timeline,
                             std::optional<int> modules);
// The second step of a fit: the release process. Fitted values are limited so that the model always
// has an answer.
void fit_process(const Project& project, const estimator::Timeline& timeline, Fit& fit);

}  // namespace regroup
