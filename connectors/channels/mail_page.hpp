#pragma once

#include <string>

#include "connectors/channels/layout.hpp"

namespace regroup {

// The HTML part of a mail. It loads nothing, and its styles are inline, since mail clients drop
// style sheets.
[[nodiscard]] std::string mail_page(const MessageLayout& layout);

}  // namespace regroup
