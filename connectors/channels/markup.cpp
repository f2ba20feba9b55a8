#include "connectors/channels/markup.hpp"

#include <cctype>
#include <string_view>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }

// Whether a dot before `next` may be part of a host's name. One in "1.5" or "wait..." is not.
bool may_continue_a_host(char next) {
  const auto byte = static_cast<unsigned char>(next);
  return byte > 127 || std::isalpha(byte) != 0;
}

std::string guarded(const Span& span, bool guards) {
  if (span.kind == Span::Kind::own) return span.text;
  std::string text = without_addresses(span.text);
  if (!guards) return text;
  return span.kind == Span::Kind::command ? replace_all(text, "@", "@\u200b")
                                          : without_hosts_or_mentions(text);
}

// The addresses come last, where they do not break up the sentence.
std::string plain_line(const Line& line, bool guards) {
  std::string text;
  std::string links;
  for (const Span& span : line) {
    text += guarded(span, guards);
    if (!span.link.empty()) links += " " + span.link;
  }
  return text + links;
}

// At the start of a line, such text would begin a heading, a list or a rule.
bool begins_a_block(std::string_view text) {
  const std::size_t digits = text.find_first_not_of("0123456789");
  if (digits == std::string_view::npos) return false;
  if (digits == 0)
    return std::string_view("-+=> #").find(text[0]) != std::string_view::npos &&
           !(text[0] == '#' && text.size() > 1 && is_ascii_digit(text[1]));
  const std::string_view mark = text.substr(digits, 2);
  return mark == ". " || mark == ") " || mark == "." || mark == ")";
}

// A backslash does not stop mentions, addresses, hashtags, emoji, entities or formulas.
bool needs_code_span(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const char next = at + 1 < text.size() ? text[at + 1] : ' ';
    if (std::string_view("@<~$").find(c) != std::string_view::npos ||
        (c == '.' && may_continue_a_host(next)) ||
        (c == '#' && next != ' ' && !is_ascii_digit(next)) ||
        ((c == ':' || c == ';' || c == '&') && next != ' '))
      return true;
  }
  return begins_a_block(text);
}

std::string markdown_text(const Span& span, bool bare_names_ping) {
  if (span.kind == Span::Kind::own) return span.text;
  if (needs_code_span(span.text) || (bare_names_ping && span.kind == Span::Kind::person)) {
    // Mattermost rewrites <!channel> and <url|label> even inside code. In Discord, a message that
    // may ping @here may ping @everyone too, and a bracket in code can end a link's label.
    std::string text = replace_all(replace_all(span.text, "`", "'"), "<", "‹");
    if (!span.link.empty()) text = replace_all(replace_all(text, "[", "("), "]", ")");
    return "` " + replace_all(text, "@", "@\u200b") + " `";
  }
  std::string text;
  for (const char c : span.text) {
    if (std::string_view("\\`*_[]|").find(c) != std::string_view::npos) text += '\\';
    text += c;
  }
  return text;
}

std::string markdown_line(const Line& line, bool bare_names_ping) {
  std::string all;
  for (const Span& span : line) {
    std::string text = markdown_text(span, bare_names_ping);
    if (!span.link.empty()) text.insert(0, "[").append("](").append(span.link).append(")");
    all += span.stress == Span::Stress::strong ? "**" + text + "**" : text;
  }
  return all;
}

// An empty line before and after the list sets it off, and ends it in Markdown.
std::string paragraphs(const MessageLayout& layout, const std::vector<Line>& below,
                       const std::function<std::string(const Line&)>& write) {
  std::vector<std::string> parts;
  const auto add = [&](const std::vector<Line>& lines, const std::string& bullet) {
    std::vector<std::string> texts;
    texts.reserve(lines.size());
    for (const Line& line : lines) texts.push_back(bullet + write(line));
    if (!texts.empty()) parts.push_back(join(texts, "\n"));
  };
  add(layout.above, "");
  add(layout.items, "- ");
  add(below, "");
  return join(parts, "\n\n");
}

}  // namespace

std::string without_hosts_or_mentions(std::string text) {
  for (std::size_t at = 0; (at = text.find('.', at)) != std::string::npos;) {
    if (++at < text.size() && may_continue_a_host(text[at])) text.insert(at, "\u200b");
  }
  return replace_all(text, "@", "@\u200b");
}

std::string as_plain_text(const MessageLayout& layout, bool guards) {
  std::vector<Line> below = layout.below;
  for (const Span& button : layout.buttons)
    below.push_back({{.text = button.text + ":", .link = button.link}});
  const auto write = [&](const Line& line) { return plain_line(line, guards); };
  std::vector<std::string> parts{write(layout.title), layout.lead,
                                 paragraphs(layout, below, write)};
  std::erase(parts, "");
  return join(parts, "\n");
}

Markdown as_markdown(const MessageLayout& layout, bool bare_names_ping) {
  const auto write = [&](const Line& line) { return markdown_line(line, bare_names_ping); };
  return {"**" + write(layout.title) + "**" + (layout.lead.empty() ? "" : "\n" + layout.lead),
          paragraphs(layout, layout.below_with_links(), write)};
}

std::string as_html(const Line& line, const HtmlStyle& style) {
  std::string all;
  for (const Span& span : line) {
    std::string text = escape_markup(guarded(span, true));
    if (!span.link.empty())
      text.insert(0, "<a href=\"" + escape_markup(span.link) + "\">").append("</a>");
    if (span.stress == Span::Stress::strong) text.insert(0, "<b>").append("</b>");
    if (span.stress == Span::Stress::soft) text.insert(0, style.soft_start).append(style.soft_end);
    all += text;
  }
  return all;
}

std::string as_html(const std::vector<Line>& lines, const std::string& start,
                    const std::string& end, const HtmlStyle& style) {
  std::string all;
  for (const Line& line : lines) all.append(start).append(as_html(line, style)).append(end);
  return all;
}

}  // namespace regroup
