#include "connectors/channels/slack_layout.hpp"

#include <nlohmann/json.hpp>
#include <vector>

#include "connectors/base/text.hpp"

namespace regroup::slack {
namespace {

std::string escaped(const std::string& text) {
  return replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
}

Json plain(const std::string& text) {
  return {{"type", "plain_text"}, {"text", escaped(without_addresses(text))}, {"emoji", false}};
}

Json markup(const std::string& text) {
  return {{"type", "mrkdwn"}, {"text", text}, {"verbatim", true}};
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

Json render(const Message& message, const std::string& mention) {
  Json blocks = Json::array({{{"type", "header"}, {"text", plain(message.headline)}}});
  const auto section = [&](const Json& text) {
    if (!text["text"].get<std::string>().empty())
      blocks.push_back({{"type", "section"}, {"text", text}});
  };
  const auto context = [&](const std::string& text) {
    blocks.push_back({{"type", "context"}, {"elements", Json::array({markup(text)})}});
  };
  const auto link = [](const std::string& url, const std::string& label) {
    return url.empty() ? "" : " · <" + escaped(url) + "|" + label + ">";
  };
  section(plain(message.note));
  section(markup(mention));
  section(plain(message.project + ": " + message.summary));
  section(plain(message.reason));
  section(plain(message.detail));
  for (const WorkItem& item : message.items) {
    section(plain(item.name()));
    context(item.age + link(item.link, "open"));
  }
  section(plain(message.more_line()));
  section(plain(message.legend));
  if (!message.answer_url.empty())
    section(markup("*<" + escaped(message.answer_url) + "|Answer>*"));
  section(plain(message.commands()));
  context(message.footer() + link(message.link, "Charts and reasons"));
  // A notification shows only this text.
  const std::string text =
      message.headline + ": " + without_addresses(message.project) + ", " + message.summary;
  return {{"text", (mention.empty() ? "" : mention + " ") + escaped(text)},
          {"unfurl_links", false},
          {"unfurl_media", false},
          {"blocks", blocks}};
}

}  // namespace regroup::slack
