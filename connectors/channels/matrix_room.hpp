#pragma once

#include <map>
#include <string>
#include <utility>

#include "connectors/base/json.hpp"

namespace regroup::matrix {

// Who is in a room, and who may do what there. Absent levels have the specification's defaults.
class RoomState {
 public:
  // `events` is the reply to GET /rooms/ROOM/state.
  explicit RoomState(const JsonView& events);

  [[nodiscard]] long long level_of(const std::string& user) const;
  [[nodiscard]] long long level_to_send(const std::string& event_type) const;
  [[nodiscard]] long long level_to_ping() const;
  // Whether the user has joined, is invited, or has been given a power level ahead of that.
  [[nodiscard]] bool knows(const std::string& user) const;
  [[nodiscard]] bool is_encrypted() const;
  // The id of the room that has replaced this one in an upgrade; empty if none has.
  [[nodiscard]] std::string successor() const;

 private:
  [[nodiscard]] JsonView event(const std::string& type, const std::string& key = "") const;
  [[nodiscard]] JsonView levels() const { return event("m.room.power_levels")["content"]; }

  std::map<std::pair<std::string, std::string>, JsonView> events_;
};

}  // namespace regroup::matrix
