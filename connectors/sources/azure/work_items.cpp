#include "connectors/sources/azure/work_items.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"

namespace regroup::azure_devops {
namespace {

constexpr std::size_t batch_size = 200;
constexpr std::chrono::minutes work_item_overlap{5};
// The cursor of a source that shares answers moves in steps of five minutes. Teams that were polled
// seconds apart then send the same query.
using CursorStep = std::chrono::duration<long long, std::ratio<300>>;

// A field that the server's process lacks fails the whole request (TF51535). These choices of the
// fields that may be missing are tried in turn, so that the lack of one does not cost the other.
constexpr std::array<std::string_view, 4> optional_fields{
    "Microsoft.VSTS.Common.Severity,Microsoft.VSTS.Common.ResolvedReason",
    "Microsoft.VSTS.Common.Severity", "Microsoft.VSTS.Common.ResolvedReason", ""};

struct WorkItemCursor {
  std::optional<Instant> since;
  std::optional<Instant> scan_began;  // On the server's clock; set during a scan.
  long long last_id = 0;
  bool interrupted = false;
  std::size_t refused_choices = 0;  // How many of optional_fields the server has refused.
  std::string confirmed_through;    // The last of the open faults that this poll has read again.
  std::map<std::string, std::map<std::string, std::string>> categories;  // By type and state.
};
REGROUP_JSON_FIELDS(WorkItemCursor, since, scan_began, last_id, interrupted, refused_choices,
                    confirmed_through, categories)

std::string wiql_text(const std::string& text) { return "'" + replace_all(text, "'", "''") + "'"; }

Traits traits_of(const JsonView& fields) {
  Traits traits{.priorities = {fields["Microsoft.VSTS.Common.Priority"].text()},
                .author = fields["System.CreatedBy"]["displayName"].text(),
                // Closing a resolved bug can turn System.Reason into Verified.
                .reasons = {fields["Microsoft.VSTS.Common.ResolvedReason"].text(),
                            fields["System.Reason"].text(), fields["System.State"].text()}};
  for (const std::string& tag : split(fields["System.Tags"].text(), ';'))
    traits.add({AttributeKind::label, "", tag});
  traits.add(AttributeKind::type, fields["System.WorkItemType"]);
  traits.add(
      {AttributeKind::component, fields["System.AreaId"].text(), fields["System.AreaPath"].text()});
  traits.add({AttributeKind::milestone, fields["System.IterationId"].text(),
              fields["System.IterationPath"].text()});
  return traits;
}

// The requests of one page, and what they learn about the server's process.
class Requests {
 public:
  Requests(const WorkItems& items, Api& api, WorkItemCursor& cursor)
      : items_(&items), api_(&api), cursor_(&cursor) {}

  [[nodiscard]] Reply query(const std::string& condition) const {
    return api_->post(
        items_->project.api("/wit/wiql",
                            {{"timePrecision", "true"}, {"$top", std::to_string(batch_size)}}),
        {{"query", fmt::format("SELECT [System.Id] FROM WorkItems WHERE [System.TeamProject] = "
                               "@project AND {} ORDER BY [System.Id]",
                               condition)}});
  }

  // Clauses for the open faults, which a first sync takes however old they are.
  std::string or_open() {
    std::string clauses;
    for (const std::string& type : items_->fault_types) {
      if (type.find_first_of("*?") != std::string::npos) continue;
      if (!cursor_->categories.contains(type)) learn_states(type);
      std::vector<std::string> open;
      for (const auto& [name, category] : cursor_->categories[type]) {
        if (!is_over(category)) open.push_back(wiql_text(name));
      }
      if (!open.empty())
        clauses += fmt::format(" OR ([System.WorkItemType] = {} AND [System.State] IN ({}))",
                               wiql_text(type), join(open, ", "));
    }
    return clauses;
  }

  std::vector<Item> fetch(const std::vector<long long>& ids) {
    std::vector<Item> items;
    if (ids.empty()) return items;
    for (const JsonView& item : batch(ids).list("value")) {
      if (item.is_object()) items.push_back(translate(item));
    }
    return items;
  }

  // The query sees this project only, so the ids that it leaves in `ids` were deleted or moved.
  std::vector<Item> take_existing(std::vector<std::string>& ids) {
    std::vector<std::string> numbers;
    numbers.reserve(ids.size());
    for (const std::string& id : ids)
      numbers.push_back(std::to_string(parse_integer(id).value_or(0)));
    std::vector<long long> found;
    for (const JsonView& item :
         query(fmt::format("[System.Id] IN ({})", join(numbers, ", "))).list("workItems")) {
      if (std::erase(ids, item["id"].text()) > 0) found.push_back(item["id"].integer().value_or(0));
    }
    return fetch(found);
  }

 private:
  Reply batch(const std::vector<long long>& ids) {
    const Json basic{"System.WorkItemType",
                     "System.State",
                     "System.Reason",
                     "System.AreaId",
                     "System.IterationId",
                     "System.Title",
                     "System.Tags",
                     "System.AreaPath",
                     "System.IterationPath",
                     "System.CreatedBy",
                     "System.AssignedTo",
                     "System.CreatedDate",
                     "System.ChangedDate",
                     "Microsoft.VSTS.Common.Priority",
                     "Microsoft.VSTS.Common.ClosedDate",
                     "Microsoft.VSTS.Common.StateChangeDate"};
    for (;; ++cursor_->refused_choices) {
      Json fields = basic;
      for (const std::string& field : split(optional_fields.at(cursor_->refused_choices), ','))
        fields.push_back(field);
      try {
        return api_->post(items_->project.api("/wit/workitemsbatch"),
                          {{"ids", ids}, {"fields", fields}, {"errorPolicy", "omit"}});
      } catch (const PollFailure& failure) {
        if (failure.kind != PollFailure::Kind::rejected ||
            cursor_->refused_choices + 1 == optional_fields.size())
          throw;
      }
    }
  }

  Item translate(const JsonView& item) {
    const JsonView fields = item["fields"];
    const std::string id = item["id"].text();
    const std::string type = fields["System.WorkItemType"].text();
    Traits traits = traits_of(fields);
    Event event{.id = id,
                .at = required_time(fields, "System.CreatedDate"),
                .title = fields["System.Title"].text(),
                .label = "#" + id,
                .link = items_->project.web + "/_workitems/edit/" + url_encode(id),
                .changed_at = required_time(fields, "System.ChangedDate"),
                .priority = fields["Microsoft.VSTS.Common.Severity"].text()};
    // Older servers give a text such as "Name <DOMAIN\\login>".
    const JsonView assignee = fields["System.AssignedTo"];
    const std::string name = (assignee.is_object() ? assignee["displayName"] : assignee).text();
    event.assignee = name.substr(0, name.find(" <"));
    if (const std::string rank = fields["Microsoft.VSTS.Common.Priority"].text(); !rank.empty())
      event.labels.push_back("P" + rank);
    const std::string state = fields["System.State"].text();
    if (!cursor_->categories[type].contains(state)) learn_states(type);
    const std::string category = cursor_->categories[type][state];
    if (category == "Removed") traits.reasons.emplace_back("Removed");
    if (is_over(category)) {
      const std::optional<Instant> closed = fields["Microsoft.VSTS.Common.ClosedDate"].time();
      event.close(closed ? closed : fields["Microsoft.VSTS.Common.StateChangeDate"].time());
    }
    return {Item::Kind::issue, std::move(event), std::move(traits)};
  }

  // The names of states depend on the team's process. Their categories do not.
  void learn_states(const std::string& type) {
    auto& categories = cursor_->categories[type];
    const std::optional<Reply> reply = items_->find_states(*api_, type);
    for (const JsonView& state : reply ? reply->list("value") : std::vector<JsonView>{})
      categories[state["name"].text()] = state["category"].text();
  }

  [[nodiscard]] bool is_over(const std::string& category) const {
    return category == "Completed" || category == "Removed" ||
           (items_->resolved_is_fixed && category == "Resolved");
  }

  const WorkItems* items_;
  Api* api_;
  WorkItemCursor* cursor_;
};

WorkItemCursor cursor_at(const Pager& pager) {
  auto cursor = pager.position.get<WorkItemCursor>();
  if (pager.request.step.continuing) return cursor;
  cursor.interrupted = cursor.scan_began.has_value();
  cursor.confirmed_through.clear();
  if (pager.request.reconciles())
    cursor.refused_choices = 0;  // The process may have gained a field.
  return cursor;
}

}  // namespace

ItemPage WorkItems::changed(Pager& pager) const {
  WorkItemCursor cursor = cursor_at(pager);
  Requests requests(*this, pager.api, cursor);
  std::string condition = fmt::format("[System.ChangedDate] >= '{}'",
                                      format_time(cursor.since.value_or(pager.request.floor)));
  if (!cursor.since) condition = fmt::format("({}{})", condition, requests.or_open());
  const Reply reply =
      requests.query(fmt::format("{} AND [System.Id] > {}", condition, cursor.last_id));
  std::vector<long long> ids;
  for (const JsonView& item : reply.list("workItems"))
    ids.push_back(item["id"].integer().value_or(0));
  std::sort(ids.begin(), ids.end());
  if (ids.size() >= batch_size && ids[batch_size - 1] <= cursor.last_id)
    throw PollFailure(pages_in_a_circle);
  ids.resize(std::min(ids.size(), batch_size));
  if (!cursor.scan_began) cursor.scan_began = reply.json["asOf"].time().value_or(pager.request.now);
  ItemPage page{.items = requests.fetch(ids), .more = true};
  if (ids.size() == batch_size) {
    cursor.last_id = ids.back();
  } else {
    cursor.since = *std::exchange(cursor.scan_began, std::nullopt) - work_item_overlap;
    if (pager.request.shares) cursor.since = std::chrono::floor<CursorStep>(*cursor.since);
    cursor.last_id = 0;
    page.more = std::exchange(cursor.interrupted, false);
  }
  pager.position = cursor;
  return page;
}

ItemPage WorkItems::confirm_open(Pager& pager) const {
  if (pager.only_checks_access) return {};     // A query of a project that cannot be read fails.
  if (!pager.request.reconciles()) return {};  // A one-off read has no stored faults to confirm.
  WorkItemCursor cursor = cursor_at(pager);
  const std::set<std::string>& own = *pager.request.open_faults;
  std::set<std::string> open = own;
  if (const auto& others = pager.request.group_faults) open.insert(others->begin(), others->end());
  auto next = open.upper_bound(cursor.confirmed_through);
  std::vector<std::string> ids;
  for (; next != open.end() && ids.size() < batch_size; ++next) ids.push_back(*next);
  if (ids.empty()) return {};
  cursor.confirmed_through = ids.back();
  ItemPage page{.items = Requests(*this, pager.api, cursor).take_existing(ids),
                .more = next != open.end()};
  std::erase_if(ids, [&](const std::string& id) { return !own.contains(id); });
  for (const std::string& id : ids)
    page.items.push_back({Item::Kind::removed_issue, {.id = id, .changed_at = pager.request.now}});
  pager.position = cursor;
  return page;
}

std::optional<Item> WorkItems::find(Api& api, const std::string& id) const {
  WorkItemCursor cursor;
  std::vector<std::string> ids{id};
  std::vector<Item> found = Requests(*this, api, cursor).take_existing(ids);
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::optional<Reply> WorkItems::find_states(Api& api, const std::string& type) const {
  const std::string path = "/wit/workitemtypes/" + url_encode(type) + "/states";
  try {
    return api.find(project.api(path));
  } catch (const PollFailure& failure) {
    if (failure.kind != PollFailure::Kind::rejected) throw;
    return api.find(project.preview_api(path));  // As on Server 2020.
  }
}

}  // namespace regroup::azure_devops
