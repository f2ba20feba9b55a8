#pragma once

#include <string>
#include <vector>

#include "connectors/channels/layout.hpp"

// Writes a layout's lines as text, Markdown or HTML, in which users' text is inert.
namespace regroup {

// Alters text so that no client links a host's name in it, or finds a mention. It looks the same.
[[nodiscard]] std::string without_hosts_or_mentions(std::string text);

// The whole message but its small print, in lines joined by LF. `guards` is for a chat client,
// which looks for hosts and mentions in plain text too.
[[nodiscard]] std::string as_plain_text(const MessageLayout& layout, bool guards = false);

struct Markdown {
  std::string head;  // The title and the lead.
  std::string body;
};
// Users' text that could ping or link is put in a code span, where chat servers look for neither.
[[nodiscard]] Markdown as_markdown(const MessageLayout& layout, bool bare_names_ping);

struct HtmlStyle {
  const char* soft_start = "";
  const char* soft_end = "";
};
[[nodiscard]] std::string as_html(const Line& line, const HtmlStyle& style = {});
// Puts each line between `start` and `end`.
[[nodiscard]] std::string as_html(const std::vector<Line>& lines, const std::string& start,
                                  const std::string& end, const HtmlStyle& style = {});

}  // namespace regroup
