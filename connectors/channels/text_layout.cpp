#include "connectors/channels/text_layout.hpp"

#include <vector>

#include "connectors/base/text.hpp"

namespace regroup {

const TextStyle plain_style{
    .escape = without_addresses,
    .strong = [](const std::string& text) { return text; },
    .link = [](const std::string& url, const std::string& /*label*/) { return url; }};

const TextStyle markdown_style{
    .escape =
        [](const std::string& text) {
          // Mattermost rewrites <!channel> and <url|label> even inside code.
          return "` " + replace_all(replace_all(text, "`", "'"), "<", "‹") + " `";
        },
    .strong = [](const std::string& text) { return "**" + text + "**"; },
    .link = [](const std::string& url,
               const std::string& label) { return "[" + label + "](" + url + ")"; }};

std::string lay_out(const Message& message, const TextStyle& style) {
  std::vector<std::string> lines{
      style.strong(message.headline) + ": " + style.escape(message.project),
      message.note.empty() ? "" : style.strong(style.escape(message.note)), message.summary,
      message.reason, message.detail.empty() ? "" : style.escape(message.detail)};
  std::erase(lines, "");
  for (const WorkItem& item : message.items) {
    lines.push_back("- " + style.escape(item.name()) + " (" + item.age + ")" +
                    (item.link.empty() ? "" : " " + style.link(item.link, "open")));
  }
  if (message.more_items > 0) lines.push_back("- " + message.more_line());
  if (!message.items.empty()) lines.emplace_back();  // Ends the list in Markdown.
  if (!message.legend.empty()) lines.push_back(message.legend);
  if (!message.answer_url.empty())
    lines.push_back("Answer: " + style.link(message.answer_url, "open the form"));
  if (!message.commands().empty()) lines.push_back(style.escape(message.commands()));
  if (!message.link.empty()) lines.push_back(style.link(message.link, "Charts and reasons"));
  lines.push_back(message.footer());
  return join(lines, "\n");
}

}  // namespace regroup
