#include <nlohmann/json.hpp>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/channels/posting.hpp"
#include "connectors/channels/text_layout.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup::matrix {
namespace {

std::string render(const Message& message, const std::vector<std::string>& configured) {
  TextStyle style = plain_style;
  style.outside = [](const std::string& text) {  // Older clients search the body for names.
    return replace_all(without_addresses(text), "@", "@\u200b");
  };
  Json mentions = Json::object();
  std::string body;
  for (const std::string& who :
       message.calls_for_action() ? configured : std::vector<std::string>{}) {
    const bool room = who == "@room" || who == "@here";
    if (room) mentions["room"] = true;
    if (!room) mentions["user_ids"].push_back(who);
    body += (room ? "@room" : who) + " ";
  }
  return dump_json(
      {{"msgtype", "m.text"}, {"body", body + lay_out(message, style)}, {"m.mentions", mentions}});
}

// The specification gives every error an errcode.
bool is_own_error(std::string_view /*text*/, const JsonView& json) {
  return !json["errcode"].text().empty();
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  const std::string server =
      read_public_url(settings.required("url", "https://matrix.example.org"));
  const Settings room = settings.required("room", "'!abc:example.org'");
  if (!room.text()->starts_with('!')) {
    room.fail_value(
        "is not a room id; copy the one that begins with ! from the room's settings, in quotes");
  }
  const std::string token = *settings.required("token", "{env: MATRIX_TOKEN}").secret();
  channel.redactor.add(token);
  channel.route = read_route(settings, channel.redactor);
  const std::vector<std::string> mentions = settings["mention"].texts();
  const std::string url =
      server + "/_matrix/client/v3/rooms/" + url_encode(*room.text()) + "/send/m.room.message/";

  channel.deliver = [=](const Channel& self, const Message& message, const Outlet& outlet) {
    auto [receipt, response, from_proxy] = post(self,
                                                {url + url_encode(repeat_key(message, url)),
                                                 "PUT",
                                                 {{"Authorization", "Bearer " + token}},
                                                 render(message, mentions)},
                                                outlet, is_own_error);
    const auto milliseconds =
        JsonView::parse(response.body).value_or(JsonView{})["retry_after_ms"].number();
    if (!receipt.wait && milliseconds) receipt.wait = bounded_wait(Seconds{*milliseconds / 1000});
    return receipt;
  };
}

}  // namespace regroup::matrix
