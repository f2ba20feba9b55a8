#pragma once

#include <string>
#include <string_view>

#include "daemon/advisor/explanation.hpp"

// The typed values that the database keeps as JSON text. Reading a damaged one throws DamagedValue.
namespace regroup {

[[nodiscard]] std::string to_stored_text(const AdvisorState& state);
[[nodiscard]] AdvisorState advisor_state_from(std::string_view stored_text);

[[nodiscard]] std::string to_stored_text(const Explanation& explanation);
[[nodiscard]] Explanation explanation_from(std::string_view stored_text);

}  // namespace regroup
