#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "connectors/base/json.hpp"
#include "daemon/wording/tables.hpp"

// A page is a Mustache template of templates/, filled with a view: a JSON object of texts, flags,
// lists and further objects. Templates escape each text, unless its tag has three braces. An empty
// text, null and false all skip a section.
namespace regroup::html {

// `view` must have a "title".
[[nodiscard]] std::string page(std::string_view template_name, const Json& view);
// A page with a few sentences, such as an error.
[[nodiscard]] std::string notice(const std::string& title, const std::string& text);
// Allows the pages' one style sheet, and nothing else.
[[nodiscard]] std::string content_security_policy();

// The view for table.html. Null if there are only headings.
[[nodiscard]] Json table(const TextRows& rows);

}  // namespace regroup::html
