#pragma once

#include <cstdint>

#include "daemon/store/database.hpp"

// Dropping the explanations of old "continue" recommendations, in all projects.
namespace regroup {

struct Prunable {
  std::int64_t recommendations = 0;
  std::int64_t bytes = 0;
};

[[nodiscard]] Prunable find_prunable(Database& database, Instant before);

// Both commit by themselves. An interrupted run has lost nothing else, and may be repeated.
void prune(Database& database, Instant before);
// Rewrites the file without its free room. Other writers wait meanwhile.
void compact(Database& database);

// As the file is once its log is folded in.
[[nodiscard]] std::int64_t stored_bytes(Database& database);

}  // namespace regroup
