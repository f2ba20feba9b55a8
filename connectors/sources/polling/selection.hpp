#pragma once

#include <optional>
#include <string>

#include "connectors/base/settings.hpp"

namespace regroup {

// A source's `releases` or its `faults`. It is written as a word, as true, or as a map of filters
// whose `from` holds the word.
struct Selection {
  std::string from;
  Settings options;
};

[[nodiscard]] inline bool takes(const std::optional<Selection>& selection, std::string_view kind) {
  return selection && selection->from == kind;
}

}  // namespace regroup
