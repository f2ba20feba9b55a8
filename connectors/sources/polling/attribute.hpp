#pragma once

#include <string>

#include "connectors/base/names.hpp"
#include "connectors/base/text.hpp"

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

  [[nodiscard]] std::string key() const {
    return std::string(name_of(kind)) + (id.empty() ? "=" + lowercase(name) : "#" + id);
  }
};

}  // namespace regroup
