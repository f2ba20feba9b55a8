#pragma once

#include <string>

#include "connectors/channels/message.hpp"

namespace regroup {

// How a channel that takes one piece of text writes the parts of a message.
struct TextStyle {
  std::string (*escape)(const std::string& text);
  std::string (*strong)(const std::string& own_text);
  std::string (*link)(const std::string& url, const std::string& own_label);
};

extern const TextStyle plain_style;
// Puts untrusted text in code spans, where chat servers look for neither markup nor mentions.
extern const TextStyle markdown_style;

// Lines joined by LF.
[[nodiscard]] std::string lay_out(const Message& message, const TextStyle& style);

}  // namespace regroup
