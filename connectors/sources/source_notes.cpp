#include "connectors/sources/source_notes.hpp"

#include "connectors/base/json_fields.hpp"

namespace regroup {

std::vector<std::string> notes_in_cursor(const std::string& cursor) {
  const Json feeds = Json::parse(cursor, nullptr, false);
  if (!feeds.is_array() || feeds.empty() || !feeds[0].contains("notes")) return {};
  return feeds[0]["notes"].get<std::vector<std::string>>();
}

}  // namespace regroup
