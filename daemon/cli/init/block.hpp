#pragma once

#include <string>
#include <vector>

namespace regroup::init {

// A part of the first configuration.
struct Block {
  std::string yaml;
  std::vector<std::string> to_do;  // Sentences on what is left for the user.
};

// `text` as a YAML scalar, in quotes only where it needs them.
[[nodiscard]] std::string yaml_text(const std::string& text);

}  // namespace regroup::init
