#include "connectors/channels/post_name.hpp"

#include <nlohmann/json.hpp>

#include "connectors/base/json.hpp"

namespace regroup {

std::string PostName::text() const {
  if (id.empty()) return "";
  return dump_json({{"destination", destination}, {"id", id}, {"room", room}, {"author", author}});
}

std::optional<PostName> PostName::parse(const std::string& text, const std::string& destination) {
  const JsonView json = JsonView::parse(text).value_or(JsonView{});
  if (json["destination"].text() != destination) return std::nullopt;
  return PostName{destination, json["id"].text(), json["room"].text(), json["author"].text()};
}

Receipt unknown_post() {
  return {
      Receipt::Outcome::refused,
      "the call was posted before this channel's settings pointed here; the next one will work"};
}

}  // namespace regroup
