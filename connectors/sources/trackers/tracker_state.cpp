#include "connectors/sources/trackers/tracker_state.hpp"

#include <utility>

#include "connectors/base/json_fields.hpp"

namespace regroup {

void map_fields(auto& io, MaybeConst<Attribute> auto& attribute) {
  io.field("facet", attribute.kind);
  REGROUP_MAP_FIELDS(attribute, id, name);
}
void map_fields(auto& io, MaybeConst<TrackerState::KnownMark> auto& known) {
  io.field("mark", known.attribute);
  io.field("bearer", known.example_id);
}
REGROUP_JSON_FIELDS(TrackerState::Release, id, at)
REGROUP_JSON_FIELDS(TrackerState, home, fault_filter, lists_read, marks, NOT_STORED(open),
                    NOT_STORED(releases))

namespace {

// It is kept beside the first feed's state, so that every feed keeps its place in older cursors.
constexpr const char* memory_key = "tracker_memory";

// The long maps are lists, since an object of this JSON takes quadratic time to build.
Json encode_memory(const TrackerState& memory) {
  Json json = memory;
  json["open"] = Json::array();
  for (const auto& [id, fault] : memory.open)
    json["open"].push_back(Json::array({id, fault.changed_at, fault.marks}));
  json["releases"] = Json::array();
  for (const auto& [name, release] : memory.releases)
    json["releases"].push_back(Json::array({name, release}));
  return json;
}

TrackerState decode_memory(const Json& json) {
  if (!json.is_object()) return {};
  auto memory = json.get<TrackerState>();
  for (const Json& row : json.at("open")) {
    memory.open[row.at(0).get<std::string>()] = {row.at(1).get<std::optional<Instant>>(),
                                                 row.at(2).get<std::vector<std::string>>()};
  }
  for (const Json& row : json.at("releases"))
    memory.releases[row.at(0).get<std::string>()] = row.at(1).get<TrackerState::Release>();
  return memory;
}

Json take_memory(Json& cursor) {
  if (!cursor.is_array() || cursor.empty() || !cursor[0].contains(memory_key)) return {};
  Json memory = std::move(cursor[0][memory_key]);
  cursor[0].erase(memory_key);
  return memory;
}

}  // namespace

bool feed_is_due(const Feed& feed, const PollRequest& request) {
  const auto* remembering = dynamic_cast<const RememberingFeed*>(&feed);
  return remembering == nullptr || remembering->is_due(request);
}

bool read_feed(const Feed& feed, Api& api, const PollRequest& request, Json& cursor, Page& page) {
  Json kept = take_memory(cursor);
  Json& state = cursor[request.step.feed];
  bool more = false;
  if (const auto* remembering = dynamic_cast<const RememberingFeed*>(&feed)) {
    if (kept.is_null()) {
      Json earlier = Json::parse(request.earlier_cursor, nullptr, false);
      kept = take_memory(earlier);
    }
    TrackerState memory = decode_memory(kept);
    more = remembering->read_with(memory, api, request, state, page);
    kept = encode_memory(memory);
  } else {
    more = feed.read(api, request, state, page);
  }
  if (!kept.is_null()) cursor[0][memory_key] = std::move(kept);
  return more;
}

}  // namespace regroup
