#include "connectors/files/xml.hpp"

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {

std::string element_name(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return lowercase(name.substr(name.find(':') + 1));
}

pugi::xml_node child_named(const pugi::xml_node& node, std::string_view name) {
  return node.find_child([&](const pugi::xml_node& child) { return element_name(child) == name; });
}

}  // namespace regroup
