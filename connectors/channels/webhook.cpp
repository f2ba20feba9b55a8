// JSON for a program to read, signed as the Standard Webhooks specification says.
#include <fmt/format.h>

#include "connectors/base/crypto.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/channels/posting.hpp"

namespace regroup::webhook {
namespace {

std::string read_key(const Settings& place, Redactor& redactor) {
  const std::string secret = *place.secret();
  const std::string encoded = secret.substr(secret.starts_with("whsec_") ? 6 : 0);
  redactor.add(encoded);
  std::string key = from_base64(encoded).value_or("");
  if (!secret.empty() && (key.size() < 24 || key.size() > 64)) {
    place.fail(
        "must be whsec_ and then 24 to 64 bytes in base64; make one with: echo whsec_$(openssl "
        "rand -base64 32)");
  }
  return key;
}

Json public_list(const std::vector<WorkItem>& items) {
  Json list = Json::array();
  for (const WorkItem& item : items) list.push_back(public_json(item));
  return list;
}

std::string render(const Message& original) {
  constexpr std::size_t most_oldest = 5;
  const Message message = tidied(original);
  Json oldest = Json::array();
  for (const WorkItem& item : message.items) {
    if (oldest.size() < most_oldest)
      oldest.push_back({{"text", shorten(item.name(), 140)}, {"link", item.link}});
  }
  Json data{{"episode", message.thread.empty() ? Json() : Json(message.thread)},
            {"recommendation", message.recommendation},
            {"releases", message.releases},
            {"modules", message.modules},
            {"backlog", message.backlog},
            {"final", message.final},
            {"text", message.own_line()},
            {"reason", message.reason},
            {"detail", message.detail},
            {"link", message.link},
            {"oldest", oldest},
            {"items", public_list(original.items)},
            {"earlier", public_list(original.earlier)},
            {"effort_days", message.effort_days},
            {"action", message.action},
            {"weighted_faults", message.weighted_faults},
            {"listed", message.listed},
            {"remaining", message.remaining},
            {"outcome", message.outcome},
            {"standing_backlog", message.standing_backlog},
            {"answer_url", message.answer_url.empty() ? Json() : Json(message.answer_url)}};
  FieldWriter io{data};
  REGROUP_MAP_FIELDS(message, IF_SET(sprint_share), IF_SET(opened), IF_SET(closed))
  if (!message.note.empty()) data["note"] = message.note;
  if (!message.legend.empty()) data["legend"] = message.legend;
  return dump_json({{"id", message.id},
                    {"event", message.event},
                    {"project", message.project},
                    {"faults", message.faults},
                    {"threshold", message.threshold},
                    {"type", fmt::format("regroup.{}", name_of(message.event))},
                    {"timestamp", message.at},
                    {"data", data}});
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  const std::string url = read_hook_url(settings, channel);
  channel.is_for_people = false;
  std::vector<std::string> keys;  // Two during a key rotation.
  for (const Settings& secret : settings["secret"].items())
    keys.push_back(read_key(secret, channel.redactor));

  channel.deliver = [=](const Channel& self, const Message& message, const SendContext& context) {
    const std::string timestamp = std::to_string(unix_seconds(context.now));
    HttpRequest request{url,
                        "POST",
                        {{"webhook-id", message.id}, {"webhook-timestamp", timestamp}},
                        render(message)};
    std::vector<std::string> signatures;
    signatures.reserve(keys.size());
    for (const std::string& key : keys) {
      const std::string content = fmt::format("{}.{}.{}", message.id, timestamp, request.body);
      signatures.push_back("v1," + to_base64(hmac_sha256(key, content)));
    }
    if (!keys.empty()) request.headers.emplace_back("webhook-signature", join(signatures, " "));
    auto [receipt, response, from_proxy] = post(self, request, context, /*is_own_error=*/nullptr);
    if (receipt.outcome == Receipt::Outcome::refused) {
      receipt.outcome = response.status == 410 ? Receipt::Outcome::gone : Receipt::Outcome::retry;
    }
    return receipt;
  };
}

}  // namespace regroup::webhook
