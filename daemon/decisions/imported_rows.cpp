#include "daemon/decisions/imported_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <string>

#include "connectors/base/scanner.hpp"
#include "connectors/files/csv.hpp"

namespace regroup {
namespace {

std::size_t hash_of(EventKind kind, std::string_view first, std::string_view second) {
  return std::hash<std::string>{}(fmt::format("{}\n{}\n{}", name_of(kind), first, second));
}

std::vector<std::size_t> likenesses(EventKind kind, std::string_view id, Instant at,
                                    std::string_view title) {
  id = without_zero_fraction(id);
  const std::string_view number = id.substr(id.find_last_not_of(Scanner::digits) + 1);
  const std::string time = std::to_string(unix_seconds(at));
  std::vector<std::size_t> hashes;
  if (!number.empty()) hashes.push_back(hash_of(kind, time, number));
  if (!title.empty()) hashes.push_back(hash_of(kind, title, time));
  if (!number.empty() && !title.empty()) hashes.push_back(hash_of(kind, number, title));
  return hashes;
}

}  // namespace

void ImportedRows::add(const Event& event) {
  hashes_.push_back(hash_of(event.kind, "", event.id));
  for (const std::size_t hash : likenesses(event.kind, event.id, event.at, event.title))
    hashes_.push_back(hash);
}

void ImportedRows::finish() { std::sort(hashes_.begin(), hashes_.end()); }

bool ImportedRows::has(EventKind kind, std::string_view id) const {
  return std::binary_search(hashes_.begin(), hashes_.end(), hash_of(kind, "", id));
}

bool ImportedRows::has_lookalike(const StoredEvent& event) const {
  const std::vector<std::size_t> hashes = likenesses(event.kind, event.key, event.at, event.title);
  return std::any_of(hashes.begin(), hashes.end(), [&](std::size_t hash) {
    return std::binary_search(hashes_.begin(), hashes_.end(), hash);
  });
}

}  // namespace regroup
