#include "connectors/sources/trackers/item.hpp"

#include <utility>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

std::vector<JsonView> one_or_many(const JsonView& values) {
  return values.is_list() ? values.items() : std::vector{values};
}

}  // namespace

std::string assignee_of(const JsonView& issue) {
  const std::vector<JsonView> all = issue["assignees"].items();
  const JsonView person = all.empty() ? issue["assignee"] : all.front();
  for (const char* field : {"full_name", "name", "login", "username"}) {
    if (std::string name = person[field].text(); !name.empty()) return name;
  }
  return "";
}

std::vector<std::string>& Traits::names(AttributeKind kind) {
  switch (kind) {
    case AttributeKind::label:
      return labels;
    case AttributeKind::type:
      return types;
    case AttributeKind::component:
      return components;
    case AttributeKind::priority:
      return priorities;
    case AttributeKind::milestone:
      return milestones;
    case AttributeKind::reason:
      break;
  }
  return reasons;
}

void Traits::add(Attribute attribute) {
  names(attribute.kind).push_back(attribute.name);
  if (!attribute.name.empty()) attributes.push_back(std::move(attribute));
}

void Traits::add(AttributeKind kind, const JsonView& values, std::string_view name_field) {
  for (const JsonView& value : one_or_many(values))
    add({kind, value["id"].text(), (value.is_object() ? value[name_field] : value).text()});
}

void Traits::add_with_ids(AttributeKind kind, const JsonView& values) {
  add(kind, values);
  for (const JsonView& value : one_or_many(values))
    names(kind).insert(names(kind).end(), {value["untranslatedName"].text(), value["id"].text()});
}

}  // namespace regroup
