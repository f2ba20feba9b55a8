#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/base/settings.hpp"
#include "connectors/sources/polling/feed.hpp"

namespace regroup {

// What a filter can ask of an issue or a merge. Where a value has a name and an id, both are
// listed.
struct Traits {
  std::vector<std::string> labels;
  std::vector<std::string> types;
  std::vector<std::string> components;
  std::vector<std::string> priorities;
  std::vector<std::string> milestones;
  std::string author;
  bool by_bot = false;
};

// Names match in any letter case, and may hold * and ?.
class ItemFilter {
 public:
  enum class Style {
    merges,    // No types; everything passes by default.
    labelled,  // A label or a type marks a bug: by default, either of that name.
    typed,     // Every item has a type, by default Bug; all conditions must hold.
  };

  ItemFilter(const Settings& settings, Style style);

  [[nodiscard]] bool passes(const Traits& traits) const;
  [[nodiscard]] const std::vector<std::string>& types() const { return types_; }
  // The labels and types that the user asked for.
  [[nodiscard]] const std::vector<std::string>& written_names() const { return written_; }

 private:
  Style style_;
  std::vector<std::string> labels_, types_, required_labels_, excluded_labels_;
  std::vector<std::string> components_, priorities_, milestones_, excluded_authors_, written_;
  bool excludes_bots_;
};

// Adds `fault` to the page if it passes, and otherwise retracts it.
void judge_fault(const ItemFilter& filter, const Traits& traits, Event fault, Page& page);

// One half of a source: its `releases` or its `faults`. It is written as a word, as true, or as a
// map of filters whose `from` holds the word.
struct Selection {
  std::string from;
  Settings options;
};

[[nodiscard]] inline bool takes(const std::optional<Selection>& half, std::string_view kind) {
  return half && half->from == kind;
}

// For issues that are releases once they are done. Their types must be named, like `example`.
[[nodiscard]] ItemFilter release_issue_filter(const Selection& releases, std::string_view example);
// The release that the closing of `issue` stands for.
[[nodiscard]] Event release_on_closing(Event issue);

}  // namespace regroup
