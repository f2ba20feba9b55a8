// Work items come as a query for ids and then batches of fields, which is no paged list.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/sources/azure/azure_project.hpp"
#include "connectors/sources/trackers/tracker_feeds.hpp"

namespace regroup::azure_devops {
namespace {

constexpr std::size_t batch_size = 200;
constexpr std::chrono::minutes work_item_overlap{5};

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
  std::size_t refused_choices = 0;    // Of optional_fields.
  std::vector<long long> to_confirm;  // Held as open; they may have been deleted.
  std::map<std::string, std::map<std::string, std::string>> categories;  // By type and state.
};
REGROUP_JSON_FIELDS(WorkItemCursor, since, scan_began, last_id, interrupted, refused_choices,
                    to_confirm, categories)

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

class WorkItemFeed final : public Feed {
 public:
  WorkItemFeed(TeamProject project, const ItemFilter& filter, bool resolved_is_fixed,
               ItemClassifier& judge)
      : project_(std::move(project)),
        filter_(&filter),
        resolved_is_fixed_(resolved_is_fixed),
        judge_(&judge) {}

  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const override {
    auto cursor = state.get<WorkItemCursor>();
    if (!request.step.continuing) begin_poll(request, cursor);
    bool more = true;
    if (cursor.to_confirm.empty())
      more = scan_changes(api, request, cursor, page);
    else
      confirm(api, request, cursor, page);
    state = cursor;
    return more;
  }

 private:
  static void begin_poll(const PollRequest& request, WorkItemCursor& cursor) {
    cursor.interrupted = cursor.scan_began.has_value();
    if (!request.open_faults || !cursor.to_confirm.empty()) return;
    cursor.refused_choices = 0;  // The process may have gained a field.
    for (const std::string& id : *request.open_faults)
      cursor.to_confirm.push_back(parse_integer(id).value_or(0));
  }

  Reply query(Api& api, const std::string& condition) const {
    return api.post(
        project_.api("/wit/wiql",
                     {{"timePrecision", "true"}, {"$top", std::to_string(batch_size)}}),
        {{"query", fmt::format("SELECT [System.Id] FROM WorkItems WHERE [System.TeamProject] = "
                               "@project AND {} ORDER BY [System.Id]",
                               condition)}});
  }

  bool scan_changes(Api& api, const PollRequest& request, WorkItemCursor& cursor,
                    Page& page) const {
    std::string changed = fmt::format("[System.ChangedDate] >= '{}'",
                                      format_time(cursor.since.value_or(request.floor)));
    if (!cursor.since) changed = fmt::format("({}{})", changed, or_open(api, cursor));
    const Reply reply = query(api, fmt::format("{} AND [System.Id] > {}", changed, cursor.last_id));
    std::vector<long long> ids;
    for (const JsonView& item : reply.list("workItems"))
      ids.push_back(item["id"].integer().value_or(0));
    std::sort(ids.begin(), ids.end());
    if (ids.size() >= batch_size && ids[batch_size - 1] <= cursor.last_id)
      throw PollFailure(pages_in_a_circle);
    ids.resize(std::min(ids.size(), batch_size));
    if (!cursor.scan_began) cursor.scan_began = reply.json["asOf"].time().value_or(request.now);
    fetch(api, ids, cursor, page);
    if (ids.size() == batch_size) {
      cursor.last_id = ids.back();
      return true;
    }
    cursor.since = *std::exchange(cursor.scan_began, std::nullopt) - work_item_overlap;
    cursor.last_id = 0;
    return std::exchange(cursor.interrupted, false);
  }

  // A first sync also takes the open faults from before its reach.
  std::string or_open(Api& api, WorkItemCursor& cursor) const {
    std::string clauses;
    for (const std::string& type : filter_->types()) {
      if (type.find_first_of("*?") != std::string::npos) continue;
      if (!cursor.categories.contains(type)) learn_states(api, type, cursor);
      std::vector<std::string> open;
      for (const auto& [name, category] : cursor.categories[type]) {
        if (!is_over(category)) open.push_back(wiql_text(name));
      }
      if (!open.empty())
        clauses += fmt::format(" OR ([System.WorkItemType] = {} AND [System.State] IN ({}))",
                               wiql_text(type), join(open, ", "));
    }
    return clauses;
  }

  // The query sees this project only, so what it leaves out was deleted or moved.
  void confirm(Api& api, const PollRequest& request, WorkItemCursor& cursor, Page& page) const {
    std::vector<std::string> asked;
    for (; !cursor.to_confirm.empty() && asked.size() < batch_size; cursor.to_confirm.pop_back())
      asked.push_back(std::to_string(cursor.to_confirm.back()));
    std::vector<long long> found;
    for (const JsonView& item :
         query(api, fmt::format("[System.Id] IN ({})", join(asked, ", "))).list("workItems")) {
      if (std::erase(asked, item["id"].text()) > 0)
        found.push_back(item["id"].integer().value_or(0));
    }
    // Renaming a tag or a type changes its items, but not their ChangedDate.
    fetch(api, found, cursor, page);
    for (const std::string& id : asked)
      page.retractions.push_back({EventKind::fault, id, request.now});
  }

  void fetch(Api& api, const std::vector<long long>& ids, WorkItemCursor& cursor,
             Page& page) const {
    if (ids.empty()) return;
    for (const JsonView& item : batch(api, ids, cursor).list("value")) {
      if (item.is_object()) take(api, item, cursor, page);
    }
  }

  Reply batch(Api& api, const std::vector<long long>& ids, WorkItemCursor& cursor) const {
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
                     "System.CreatedDate",
                     "System.ChangedDate",
                     "Microsoft.VSTS.Common.Priority",
                     "Microsoft.VSTS.Common.ClosedDate",
                     "Microsoft.VSTS.Common.StateChangeDate"};
    for (;; ++cursor.refused_choices) {
      Json fields = basic;
      for (const std::string& field : split(optional_fields.at(cursor.refused_choices), ','))
        fields.push_back(field);
      try {
        return api.post(project_.api("/wit/workitemsbatch"),
                        {{"ids", ids}, {"fields", fields}, {"errorPolicy", "omit"}});
      } catch (const PollFailure& failure) {
        if (failure.status != 400 || cursor.refused_choices + 1 == optional_fields.size()) throw;
      }
    }
  }

  void take(Api& api, const JsonView& item, WorkItemCursor& cursor, Page& page) const {
    const JsonView fields = item["fields"];
    const std::string id = item["id"].text();
    const std::string type = fields["System.WorkItemType"].text();
    Traits traits = traits_of(fields);
    Event fault{.id = id,
                .at = required_time(fields, "System.CreatedDate"),
                .title = fields["System.Title"].text(),
                .label = "#" + id,
                .link = project_.web + "/_workitems/edit/" + url_encode(id),
                .changed_at = required_time(fields, "System.ChangedDate"),
                .priority = fields["Microsoft.VSTS.Common.Severity"].text()};
    if (const std::string rank = fields["Microsoft.VSTS.Common.Priority"].text(); !rank.empty())
      fault.labels.push_back("P" + rank);
    if (const std::string state = fields["System.State"].text(); judge_->is_fault(traits)) {
      if (!cursor.categories[type].contains(state)) learn_states(api, type, cursor);
      if (cursor.categories[type][state] == "Removed") traits.reasons.emplace_back("Removed");
      if (is_over(cursor.categories[type][state])) {
        fault.closed_at = fields["Microsoft.VSTS.Common.ClosedDate"].time().value_or(
            fields["Microsoft.VSTS.Common.StateChangeDate"].time().value_or(*fault.changed_at));
      }
    }
    judge_->issue(std::move(traits), std::move(fault), page);
  }

  // State names depend on the team's process; their categories do not.
  void learn_states(Api& api, const std::string& type, WorkItemCursor& cursor) const {
    auto& categories = cursor.categories[type];
    const std::optional<Reply> reply = find_states(api, project_, type);
    for (const JsonView& state : reply ? reply->list("value") : std::vector<JsonView>{})
      categories[state["name"].text()] = state["category"].text();
  }

  [[nodiscard]] bool is_over(const std::string& category) const {
    return category == "Completed" || category == "Removed" ||
           (resolved_is_fixed_ && category == "Resolved");
  }

  TeamProject project_;
  const ItemFilter* filter_;
  bool resolved_is_fixed_;
  ItemClassifier* judge_;
};

}  // namespace

std::shared_ptr<const Feed> work_item_feed(const TeamProject& project,
                                           const std::shared_ptr<Tracker>& tracker,
                                           const Selection& faults, Source& source) {
  tracker->faults.emplace(faults.options, ItemFilter::Style::typed);
  source.wanted_names = tracker->faults->written_names();
  const bool resolved_is_fixed = faults.options["resolved_is_fixed"].flag().value_or(false);
  return judged_feed(tracker, [=](ItemClassifier& judge) {
    return std::make_shared<WorkItemFeed>(project, *tracker->faults, resolved_is_fixed, judge);
  });
}

}  // namespace regroup::azure_devops
