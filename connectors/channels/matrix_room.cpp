#include "connectors/channels/matrix_room.hpp"

#include <limits>

#include "connectors/base/text.hpp"

namespace regroup::matrix {

RoomState::RoomState(const JsonView& events) {
  for (const JsonView& item : events.items())
    events_[{item["type"].text(), item["state_key"].text()}] = item;
}

JsonView RoomState::event(const std::string& type, const std::string& key) const {
  const auto found = events_.find({type, key});
  return found == events_.end() ? JsonView{} : found->second;
}

long long RoomState::level_of(const std::string& user) const {
  // From room version 12, the creators outrank everybody, and the power levels do not list them.
  const JsonView creation = event("m.room.create");
  const bool is_creator = creation["sender"].text() == user ||
                          is_one_of(user, creation["content"]["additional_creators"].texts());
  if (is_creator &&
      (!levels().present() || parse_number(creation["content"]["room_version"].text()) >= 12))
    return std::numeric_limits<long long>::max();
  return levels()["users"][user].integer().value_or(
      levels()["users_default"].integer().value_or(0));
}

long long RoomState::level_to_send(const std::string& event_type) const {
  return levels()["events"][event_type].integer().value_or(
      levels()["events_default"].integer().value_or(0));
}

long long RoomState::level_to_ping() const {
  constexpr long long moderator = 50;
  return levels()["notifications"]["room"].integer().value_or(moderator);
}

bool RoomState::knows(const std::string& user) const {
  const std::string membership = event("m.room.member", user)["content"]["membership"].text();
  if (membership.empty()) return levels()["users"][user].present();
  return membership == "join" || membership == "invite";
}

bool RoomState::is_encrypted() const { return event("m.room.encryption").present(); }

std::string RoomState::successor() const {
  return event("m.room.tombstone")["content"]["replacement_room"].text();
}

}  // namespace regroup::matrix
