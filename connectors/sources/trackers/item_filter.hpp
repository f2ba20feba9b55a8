#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/base/names.hpp"
#include "connectors/base/settings.hpp"
#include "connectors/sources/feed.hpp"

namespace regroup {

enum class AttributeKind { label, type, component, priority, milestone, reason };
constexpr auto names_of(AttributeKind /*tag*/) {
  return name_table("label", "type", "component", "priority", "milestone", "reason");
}

// A label, type or the like: something that items share, and that a site can rename or delete.
struct Attribute {
  AttributeKind kind = AttributeKind::label;
  std::string id;  // Empty where the server gives none.
  std::string name;

  [[nodiscard]] std::string key() const;
};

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
  std::vector<std::string> reasons;  // Its resolution and status, the most telling first.
  bool awaits_closing = false;       // It counts as fixed, but has not been delivered.
  std::vector<Attribute> marks;

  [[nodiscard]] std::vector<std::string>& names(AttributeKind kind);
  void add(Attribute attribute);
  // Takes a name, an object with a name and an id, or a list of either.
  void add(AttributeKind kind, const JsonView& values, std::string_view name_field = "name");
  // The same, where settings may give the id in place of the name.
  void add_with_ids(AttributeKind kind, const JsonView& values);
};

// Names match in any letter case, and may hold * and ?.
class ItemFilter {
 public:
  enum class Style {
    merges,    // No types; everything passes by default.
    work,      // Issues without types; by default all but those that are labelled as bugs.
    labelled,  // A label or a type marks a bug: by default, either of that name.
    typed,     // Every item has a type, by default Bug; all conditions must hold.
  };

  ItemFilter(const Settings& settings, Style style);

  [[nodiscard]] bool passes(const Traits& traits) const;
  [[nodiscard]] const std::vector<std::string>& types() const { return types_; }
  // The labels and types that the user asked for.
  [[nodiscard]] const std::vector<std::string>& written_names() const { return written_; }
  [[nodiscard]] const std::string& written_form() const { return written_form_; }
  [[nodiscard]] bool selects_issues() const { return style_ != Style::merges; }
  // Whether it asks for that mark; and whether it asks for or excludes that name.
  [[nodiscard]] bool wants(const Attribute& attribute) const;
  [[nodiscard]] bool mentions(AttributeKind kind, const std::string& name) const;
  // The same for facets of which any one is enough.
  [[nodiscard]] AttributeKind group_of(AttributeKind kind) const;

 private:
  Style style_;
  std::string written_form_;
  std::vector<std::string> labels_, types_, required_labels_, excluded_labels_;
  std::vector<std::string> components_, priorities_, milestones_, excluded_authors_, written_;
  bool excludes_bots_;
};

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
