#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "connectors/base/settings.hpp"
#include "connectors/event.hpp"

namespace regroup {

// The common words for a closing without a fix, and a site's own under `closed_as`.
class ClosingReasons {
 public:
  ClosingReasons() = default;
  explicit ClosingReasons(const Settings& source);

  // Returns nullopt for a word that gives no reason, such as "Closed".
  [[nodiscard]] std::optional<Closure> meaning_of(const std::string& word) const;
  // A label may be left over from before a fix, so fewer of the common words count.
  [[nodiscard]] std::optional<Closure> meaning_of_label(const std::string& label) const;
  // Gives a closed item its resolution and closure. `reasons` are the tracker's own, best first.
  void explain(Event& item, std::span<const std::string> reasons,
               std::span<const std::string> labels) const;

 private:
  [[nodiscard]] std::optional<Closure> configured(const std::string& word) const;

  std::vector<std::string> fixed_, declined_, invalid_;
};

}  // namespace regroup
