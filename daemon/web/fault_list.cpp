#include "daemon/web/fault_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

constexpr std::size_t faults_in_a_fold = 500;

Json item_view(const WorkItem& item, bool shows_assignees) {
  std::vector<std::string> facts{
      item.priority, item.weight ? "weight " + rounded(*item.weight) : "",
      item.closed_at ? "closed" : "open for " + item.age,
      item.assignee.empty() && shows_assignees && !item.closed_at ? "unassigned" : item.assignee};
  std::erase(facts, "");
  return {{"label", item.label},
          {"name", item.title},
          {"link", item.link},
          {"urgent", item.urgent},
          {"closed", item.closed_at.has_value()},
          {"facts", join(facts, " · ")}};
}

}  // namespace

Json fault_list_view(WorkList& work, const WorkList::Faults& faults, std::size_t unfolded) {
  const std::vector<WorkItem> items = work.describe(faults, faults.size());
  // Where nobody is assigned at all, the source may simply have no assignees.
  const bool shows_assignees = std::any_of(
      items.begin(), items.end(), [](const WorkItem& item) { return !item.assignee.empty(); });
  Json view{{"size", counted(std::ssize(items), "fault")}, {"parts", Json::array()}};
  // A fold for only a few faults would take as much room as they do.
  std::size_t end = items.size() <= unfolded + 2 ? items.size() : unfolded;
  for (std::size_t first = 0; first < items.size();
       first = std::exchange(end, std::min(end + faults_in_a_fold, items.size()))) {
    Json part{{"fold",
               first == 0 ? ""
                          : fmt::format("Show {} to {}", grouped(static_cast<long long>(first) + 1),
                                        grouped(static_cast<long long>(end)))}};
    for (std::size_t i = first; i < end; ++i)
      part["items"].push_back(item_view(items[i], shows_assignees));
    view["parts"].push_back(std::move(part));
  }
  return view;
}

Json call_list_view(WorkList& work, const Call& call) {
  constexpr std::size_t unfolded = 40;
  WorkList::Faults faults = work.open_of(call);
  const WorkList::Faults closed = work.closed_of(call);
  faults.insert(faults.end(), closed.begin(), closed.end());
  return fault_list_view(work, faults, unfolded);
}

}  // namespace regroup
