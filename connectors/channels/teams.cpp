#include <nlohmann/json.hpp>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/http/url.hpp"

namespace regroup::teams {
namespace {

Json open_url(const Span& span) { return {{"type", "Action.OpenUrl"}, {"url", span.link}}; }

// A TextRun renders no Markdown, but still expands {{DATE(…)}}.
Json rich_text(const Line& line, const char* spacing) {
  Json runs = Json::array();
  for (const Span& span : line) {
    Json run{{"type", "TextRun"},
             {"text", replace_all(without_addresses(span.text), "{", "{\u200b")}};
    if (span.stress == Span::Stress::strong) run["weight"] = "Bolder";
    if (span.stress == Span::Stress::soft) run["isSubtle"] = true;
    if (!span.link.empty()) run["selectAction"] = open_url(span);
    runs.push_back(std::move(run));
  }
  return {{"type", "RichTextBlock"}, {"spacing", spacing}, {"inlines", std::move(runs)}};
}

// A card cannot name a colour, only one of the theme's styles.
const char* style_of(Tone tone) {
  if (tone == Tone::alarm) return "attention";
  if (tone == Tone::working) return "accent";
  if (tone == Tone::warning) return "warning";
  return tone == Tone::good ? "good" : "emphasis";
}

Json banner_of(const MessageLayout& layout) {
  Json title = rich_text(layout.title, "None");
  for (Json& run : title["inlines"]) run.update({{"weight", "Bolder"}, {"size", "Large"}});
  Json items = Json::array({title});
  if (!layout.lead.empty()) items.push_back(rich_text({{layout.lead}}, "Small"));
  return {
      {"type", "Container"}, {"style", style_of(layout.tone)}, {"bleed", true}, {"items", items}};
}

Json card_of(const MessageLayout& layout, const std::vector<std::string>& people) {
  Json card{{"type", "AdaptiveCard"},
            {"$schema", "http://adaptivecards.io/schemas/adaptive-card.json"},
            {"version", "1.4"},
            {"msteams", {{"width", "Full"}}}};
  Json body = Json::array({banner_of(layout)});
  std::vector<std::string> tags;
  for (const std::string& person : people) {
    tags.push_back("<at>" + person + "</at>");
    card["msteams"]["entities"].push_back({{"type", "mention"},
                                           {"text", tags.back()},
                                           {"mentioned", {{"id", person}, {"name", person}}}});
  }
  if (!tags.empty())
    body.push_back({{"type", "TextBlock"}, {"text", join(tags, " ")}, {"wrap", true}});
  for (const std::vector<Line>* lines : {&layout.above, &layout.items, &layout.below}) {
    for (const Line& line : *lines)
      body.push_back(rich_text(line, &line == &lines->front() ? "Medium" : "Default"));
  }
  Json actions = Json::array();
  for (const Span& button : layout.buttons) {
    actions.push_back(open_url(button));
    actions.back()["title"] = button.text;
  }
  if (!actions.empty())
    body.push_back({{"type", "ActionSet"}, {"spacing", "Medium"}, {"actions", actions}});
  body.push_back(rich_text({{layout.small_print, Span::Kind::own, Span::Stress::soft}}, "Medium"));
  body.back()["inlines"][0]["size"] = "Small";
  card["body"] = std::move(body);
  return card;
}

std::string render(const Message& message, const std::vector<std::string>& configured) {
  const auto people = message.calls_for_action() ? configured : std::vector<std::string>{};
  // Teams takes about 28 KB, of which the workflow uses some.
  const auto fits = [&](const MessageLayout& layout) {
    return dump_json(card_of(layout, people)).size() <= 19'000;
  };
  // Which of these three a notification shows depends on the client and on the workflow.
  const std::string summary = notification_of(message);
  Json card = card_of(lay_out(message, fits), people);
  card["fallbackText"] = summary;
  card["speak"] = summary;
  const Json attachment{{"contentType", "application/vnd.microsoft.card.adaptive"},
                        {"content", card}};
  return dump_json(
      {{"type", "message"}, {"summary", summary}, {"attachments", Json::array({attachment})}});
}

// Teams' error code is a name. A gateway would repeat the HTTP status.
bool is_own_error(std::string_view /*text*/, const JsonView& json) {
  const JsonView code = json["error"]["code"];
  return !code.text().empty() && !code.integer();
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  const std::string url = read_hook_url(settings, channel);
  const std::string host = Url::parse(url).value_or(Url{}).host;
  if (host.ends_with("webhook.office.com") || host == "outlook.office.com") {
    settings["url"].fail(
        "is an Office 365 connector, which Microsoft has retired; create a workflow with the "
        "trigger \"When a Teams webhook request is received\", and use its URL");
  }
  if (host.ends_with(".logic.azure.com")) {
    channel.warnings.emplace_back(
        "Microsoft is ending workflow URLs on logic.azure.com; copy the workflow's new URL");
  }
  const std::vector<std::string> people = settings["mention"].texts();
  for (const Settings& mention : settings["mention"].items()) {
    if (mention.text()->starts_with('@')) {
      mention.fail_value(
          "would not ping: a workflow can mention only people; give sign-in addresses");
    }
  }
  channel.deliver = [=](const Channel& self, const Message& message, const SendContext& context) {
    auto [receipt, response, from_proxy] =
        post_json(self, url, render(message, people), context, is_own_error);
    if (response.status == 401 && !from_proxy)
      receipt.detail += R"(; set the flow's "Who can trigger the flow" to "Anyone")";
    if (JsonView::parse(response.body).value_or(JsonView{})["error"]["code"].text() ==
        "WorkflowNotFound")
      receipt.outcome = Receipt::Outcome::gone;
    if (receipt.outcome == Receipt::Outcome::delivered) {
      receipt.detail += ", accepted; check the channel, since a workflow can fail after answering";
    }
    return receipt;
  };
}

}  // namespace regroup::teams
