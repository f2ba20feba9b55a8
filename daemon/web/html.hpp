#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "daemon/wording/tables.hpp"

// The parts of a page. Parameters named `text` or `rows` are escaped; `markup` is not.
namespace regroup::html {

[[nodiscard]] std::string document(std::string_view title_text, std::string_view body_markup);
// Allows the one style sheet of `document`, and nothing else.
[[nodiscard]] std::string content_security_policy();

[[nodiscard]] std::string element(std::string_view tag, std::string_view text,
                                  std::string_view css_class = "");
[[nodiscard]] std::string paragraph(const std::vector<std::string>& texts,
                                    std::string_view css_class = "");
[[nodiscard]] std::string section(std::string_view heading_text, std::string_view markup);
[[nodiscard]] std::string badge(std::string_view state);
// `links` may give an address for the first cell of each row below the headings.
[[nodiscard]] std::string table(const TextRows& rows, const std::vector<std::string>& links = {});

}  // namespace regroup::html
