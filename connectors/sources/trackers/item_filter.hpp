#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/base/settings.hpp"
#include "connectors/sources/trackers/item.hpp"

namespace regroup {

// Names match in any letter case, and may hold * and ?.
class ItemFilter {
 public:
  enum class Style {
    merges,    // No types; everything passes by default.
    work,      // Issues without types; by default all but those that are labelled as bugs.
    labelled,  // A label or a type makes it a bug: by default, either of that name.
    typed,     // Every item has a type, by default Bug; all conditions must hold.
  };

  ItemFilter(const Settings& settings, Style style);

  [[nodiscard]] bool passes(const Traits& traits) const;
  [[nodiscard]] const std::vector<std::string>& types() const { return types_; }
  // The labels and types that the user asked for.
  [[nodiscard]] const std::vector<std::string>& written_names() const { return written_; }
  [[nodiscard]] const std::string& written_form() const { return written_form_; }
  [[nodiscard]] bool selects_issues() const { return style_ != Style::merges; }
  [[nodiscard]] bool wants(const Attribute& attribute) const;
  // Whether it asks for that name, or excludes it.
  [[nodiscard]] bool mentions(AttributeKind kind, const std::string& name) const;
  // Returns one kind for all the kinds of which any one is enough to pass.
  [[nodiscard]] AttributeKind group_of(AttributeKind kind) const;

 private:
  Style style_;
  std::string written_form_;
  std::vector<std::string> labels_, types_, required_labels_, excluded_labels_;
  std::vector<std::string> components_, priorities_, milestones_, excluded_authors_, written_;
  bool excludes_bots_;
};

}  // namespace regroup
