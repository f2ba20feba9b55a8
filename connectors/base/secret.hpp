#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace regroup {

// A secret whose file may be rewritten while regroup runs. Safe from any thread.
struct Secret {
  std::string first;  // As it was when the configuration was read; empty if there is none.
  std::optional<std::filesystem::path> file;

  // What the file holds now; `first` while it is missing, empty or half written.
  [[nodiscard]] std::string current() const;
};

}  // namespace regroup
