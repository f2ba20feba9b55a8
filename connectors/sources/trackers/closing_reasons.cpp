#include "connectors/sources/trackers/closing_reasons.hpp"

#include "connectors/base/text.hpp"
#include "connectors/files/fault_attributes.hpp"

namespace regroup {

ClosingReasons::ClosingReasons(const Settings& source)
    : fixed_(source["closed_as"]["fixed"].texts()),
      declined_(source["closed_as"]["declined"].texts()),
      invalid_(source["closed_as"]["invalid"].texts()) {}

std::optional<Closure> ClosingReasons::configured(const std::string& word) const {
  if (matches_any(word, fixed_)) return Closure::fixed;
  if (matches_any(word, declined_)) return Closure::declined;
  if (matches_any(word, invalid_)) return Closure::invalid;
  return std::nullopt;
}

std::optional<Closure> ClosingReasons::meaning_of(const std::string& word) const {
  if (word.empty()) return std::nullopt;
  if (const std::optional<Closure> own = configured(word)) return own;
  const Closure common = closure_of(word);
  return common == Closure::fixed ? std::nullopt : std::optional(common);
}

std::optional<Closure> ClosingReasons::meaning_of_label(const std::string& label) const {
  return is_closing_label(label) ? meaning_of(label) : configured(label);
}

void ClosingReasons::explain(Event& item, std::span<const std::string> reasons,
                             std::span<const std::string> labels) const {
  if (!item.closed_at) return;
  for (const std::string& word : reasons) {
    if (item.resolution.empty()) item.resolution = word;
  }
  const auto consider = [&item](const std::string& word, std::optional<Closure> meaning) {
    const Closure closure = meaning.value_or(Closure::fixed);
    if (closure == Closure::fixed || item.closure == Closure::invalid) return;
    // GitHub's not_planned covers duplicates too, so a label that says so knows better.
    if (item.closure != Closure::fixed && closure != Closure::invalid) return;
    item.closure = closure;
    if (!parse_integer(word)) item.resolution = word;
  };
  for (const std::string& word : reasons) consider(word, meaning_of(word));
  for (const std::string& label : labels) consider(label, meaning_of_label(label));
}

}  // namespace regroup
