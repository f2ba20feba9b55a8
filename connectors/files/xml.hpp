#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace regroup {

// Elements are named in lower case, and without a namespace.
[[nodiscard]] std::string element_name(const pugi::xml_node& node);
[[nodiscard]] pugi::xml_node child_named(const pugi::xml_node& node, std::string_view name);

}  // namespace regroup
