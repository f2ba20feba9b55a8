#pragma once

#include <string>
#include <vector>

#include "connectors/base/json.hpp"
#include "connectors/event.hpp"
#include "connectors/sources/polling/attribute.hpp"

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
  std::vector<std::string> reasons;   // Its resolution and status, the most telling first.
  std::vector<Attribute> attributes;  // Under their present names.

  [[nodiscard]] std::vector<std::string>& names(AttributeKind kind);
  void add(Attribute attribute);
  // Takes a name, an object with a name and an id, or a list of either.
  void add(AttributeKind kind, const JsonView& values, std::string_view name_field = "name");
  // The same, where settings may give the id in place of the name.
  void add_with_ids(AttributeKind kind, const JsonView& values);
};

// The name of an issue's first assignee, on GitHub, GitLab or Gitea.
[[nodiscard]] std::string assignee_of(const JsonView& issue);

// An issue, merge or version as its tracker describes it, before anything has classified it.
struct Item {
  enum class Kind {
    issue,
    merge,
    version,          // Or a tag. `event.label` is its name.
    undated_version,  // `event.at` is not set.
    removed_issue,    // It is archived, moved or not found. Only its id and changed_at are set.
    trashed_issue,    // The tracker itself says that it was deleted. It has the same two fields.
  };

  Kind kind = Kind::issue;
  Event event;  // The classifier sets its kind, closure and labels.
  Traits traits;
};

}  // namespace regroup
