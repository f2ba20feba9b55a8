#include "connectors/channels/slack_layout.hpp"

#include <nlohmann/json.hpp>
#include <vector>

#include "connectors/base/text.hpp"

namespace regroup::slack {
namespace {

std::string escaped(const std::string& text) {
  return replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
}

// Slack parses no markup in rich text. The bracket is replaced all the same, since Slack makes
// markup of rich text for older clients.
std::string inert(const Span& span) {
  return span.kind == Span::Kind::own ? span.text
                                      : replace_all(without_addresses(span.text), "<", "‹");
}

Json markup(const std::string& text) {
  return {{"type", "mrkdwn"}, {"text", text}, {"verbatim", true}};
}

Json rich_section(const std::vector<Line>& lines) {
  Json elements = Json::array();
  for (const Line& line : lines) {
    if (!elements.empty()) elements.push_back({{"type", "text"}, {"text", "\n"}});
    for (const Span& span : line) {
      Json element{{"type", span.link.empty() ? "text" : "link"}, {"text", inert(span)}};
      if (!span.link.empty()) element["url"] = span.link;
      if (span.stress == Span::Stress::strong) element["style"]["bold"] = true;
      elements.push_back(std::move(element));
    }
  }
  return {{"type", "rich_text_section"}, {"elements", std::move(elements)}};
}

// The blocks beside the coloured bar.
Json body_blocks(const MessageLayout& layout) {
  Json blocks = Json::array();
  const auto add = [&](const Json& element) {
    if (!element["elements"].empty())
      blocks.push_back({{"type", "rich_text"}, {"elements", Json::array({element})}});
  };
  Json items = Json::array();
  for (const Line& item : layout.items) items.push_back(rich_section({item}));
  add(rich_section(layout.above));
  add({{"type", "rich_text_list"}, {"style", "bullet"}, {"elements", std::move(items)}});
  add(rich_section(layout.below_with_links()));
  blocks.push_back({{"type", "context"}, {"elements", Json::array({markup(layout.small_print)})}});
  return blocks;
}

std::string read_mention(const Settings& mention) {
  std::string who = *mention.text();
  if (who.starts_with('<') && who.ends_with('>')) return who;
  if (who.starts_with('@')) who.erase(0, 1);
  if (who == "here" || who == "channel" || who == "everyone") return "<!" + who + ">";
  if (who.size() < 3 ||
      who.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") != std::string::npos) {
    mention.fail_value(
        R"(would not ping; use "@here", "@channel", or the id of a member or group)");
  }
  return who.starts_with('S') ? "<!subteam^" + who + ">" : "<@" + who + ">";
}

}  // namespace

std::string read_mentions(const Settings& settings) {
  std::vector<std::string> mentions;
  for (const Settings& mention : settings["mention"].items())
    mentions.push_back(read_mention(mention));
  return join(mentions, " ");
}

// Slack refuses blocks of about 13,000 characters in all, and does not say how it counts them.
bool fits(const MessageLayout& layout) { return dump_json(body_blocks(layout)).size() <= 12'000; }

Json render(const Message& message, const std::string& mention) {
  constexpr std::size_t most_in_header = 150;
  const MessageLayout layout = lay_out(message, fits);
  std::string title;
  for (const Span& span : layout.title) title += inert(span);
  const Json header{
      {"type", "plain_text"}, {"text", shorten(title, most_in_header)}, {"emoji", false}};
  Json blocks = Json::array({{{"type", "header"}, {"text", header}}});
  const std::string ping = mention.empty() ? "" : mention + " ";
  if (const std::string lead = ping + escaped(layout.lead); !lead.empty())
    blocks.push_back({{"type", "section"}, {"text", markup(lead)}});
  // Only an attachment can have a colour, and a notification shows only the text.
  const Json attachment{{"color", colour_of(layout.tone)}, {"blocks", body_blocks(layout)}};
  return {{"text", ping + escaped(notification_of(message))},
          {"unfurl_links", false},
          {"unfurl_media", false},
          {"blocks", blocks},
          {"attachments", Json::array({attachment})}};
}

}  // namespace regroup::slack
