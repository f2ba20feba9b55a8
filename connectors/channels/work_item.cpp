#include "connectors/channels/work_item.hpp"

#include "connectors/base/json_fields.hpp"

namespace regroup {

Json public_json(const WorkItem& item) {
  const auto known = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  return {{"id", known(item.id)},
          {"label", known(item.label)},
          {"title", known(item.title)},
          {"url", known(item.link)},
          {"opened_at", item.opened_at},
          {"closed_at", item.closed_at},
          {"priority", known(item.priority)},
          {"assignee", known(item.assignee)},
          {"weight", item.weight},
          {"urgent", item.urgent},
          {"place", item.place}};
}

}  // namespace regroup
