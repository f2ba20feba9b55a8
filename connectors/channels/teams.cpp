#include <nlohmann/json.hpp>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/http/url.hpp"

namespace regroup::teams {
namespace {

// A TextRun renders no Markdown, but still expands {{DATE(…)}}.
Json run(const std::string& text) {
  return {{"type", "TextRun"}, {"text", replace_all(without_addresses(text), "{", "{\u200b")}};
}

Json open_url(const std::string& url, const std::string& title) {
  return {{"type", "Action.OpenUrl"}, {"title", title}, {"url", url}};
}

std::string render(const Message& message, const std::vector<std::string>& people) {
  Json body = Json::array({{{"type", "TextBlock"},
                            {"text", message.headline},
                            {"weight", "Bolder"},
                            {"size", "Large"},
                            {"wrap", true}}});
  const auto paragraph = [&](const std::string& text) {
    if (!text.empty())
      body.push_back({{"type", "RichTextBlock"}, {"inlines", Json::array({run(text)})}});
  };
  paragraph(message.note);
  if (!message.note.empty()) body.back()["inlines"][0]["weight"] = "Bolder";
  paragraph(message.project + ": " + message.summary);
  paragraph(message.reason);
  paragraph(message.detail);
  for (const WorkItem& item : message.items) {
    paragraph("• " + item.name() + " (" + item.age + ") ");
    if (item.link.empty()) continue;
    Json link = run("open");
    link["selectAction"] = open_url(item.link, "open");
    body.back()["inlines"].push_back(link);
  }
  paragraph(message.more_line());
  paragraph(message.legend);
  paragraph(message.commands());
  paragraph(message.footer());

  Json card{{"type", "AdaptiveCard"},
            {"$schema", "http://adaptivecards.io/schemas/adaptive-card.json"},
            {"version", "1.4"}};
  for (const std::string& person :
       message.calls_for_action() ? people : std::vector<std::string>{}) {
    const std::string tag = "<at>" + person + "</at>";
    body.push_back({{"type", "TextBlock"}, {"text", tag}, {"wrap", true}});
    card["msteams"]["entities"].push_back(
        {{"type", "mention"}, {"text", tag}, {"mentioned", {{"id", person}, {"name", person}}}});
  }
  card["body"] = body;
  if (!message.answer_url.empty())
    card["actions"].push_back(open_url(message.answer_url, "Answer"));
  if (!message.link.empty())
    card["actions"].push_back(open_url(message.link, "Charts and reasons"));
  const Json attachment{{"contentType", "application/vnd.microsoft.card.adaptive"},
                        {"content", card}};
  return dump_json({{"type", "message"}, {"attachments", Json::array({attachment})}});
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
    const auto card = [&](const Message& shown) { return render(shown, people); };
    auto [receipt, response, from_proxy] =
        post_json(self, url, render_within(message, 20'000, card), context, is_own_error);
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
