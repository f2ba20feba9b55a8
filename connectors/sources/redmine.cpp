#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/narrowing.hpp"
#include "connectors/sources/trackers/tracker_driver.hpp"

namespace regroup::redmine {
namespace {

class Redmine final : public Tracker {
 public:
  // `subprojects` is a value for subproject_id. If it is empty, the site decides.
  Redmine(const std::string& url, const std::string& project, const std::string& subprojects)
      : url_(url),
        project_(url + "/projects/" + url_encode(project)),
        issues_(with_query(
            url + "/issues.json",
            {{"project_id", project}, {"subproject_id", subprojects}, {"limit", "100"}})) {}

  ItemPage changed(Pager& pager) const override {
    return read_issues(
        pager, {.order = Listing::Order::oldest_change_first,
                .first_url =
                    [&](Api& /*api*/, Instant since) {
                      return with_query(issues_, {{"status_id", "*"},
                                                  {"sort", "updated_on,id"},
                                                  {"updated_on", ">=" + format_time(since)}}) +
                             pager.narrowing;
                    },
                .changed = time_in("updated_on")});
  }

  ItemPage open(Pager& pager) const override {
    return read_issues(
        pager,
        {.first_url = fixed_url(with_query(issues_, {{"status_id", "open"}, {"sort", "id"}}) +
                                pager.narrowing)});
  }

  std::vector<std::string> narrowings(Api& api, const ItemFilter& faults) const override {
    std::vector<std::string> found =
        wanted_type_ids(api.json_if_allowed(url_ + "/trackers.json")["trackers"], faults);
    for (std::string& id : found) id = "&tracker_id=" + url_encode(id);
    return found.empty() ? std::vector<std::string>{""} : found;
  }

  // In the project's own list, an issue that was deleted, moved or made private is simply absent.
  std::optional<Item> find(Api& api, const std::string& id) const override {
    for (const JsonView& issue :
         api.get(with_query(issues_, {{"status_id", "*"}, {"issue_id", id}})).list("issues")) {
      if (issue["id"].text() == id) return translate(issue);
    }
    return std::nullopt;
  }

  JsonView project(Api& api) const override {
    JsonView project = api.json_if_allowed(project_ + ".json?include=enabled_modules")["project"];
    const JsonView modules = project["enabled_modules"];
    if (!modules.is_list() || is_one_of("issue_tracking", modules.texts())) return project;
    throw PollFailure(
        "issue tracking is switched off in the project; enable that module in its settings");
  }

  Presence find_attribute(Api& api, const Attribute& attribute,
                          const std::string& /*example_id*/) const override {
    if (attribute.kind == AttributeKind::type)
      return presence_in(api.json_if_allowed(url_ + "/trackers.json")["trackers"], attribute);
    if (attribute.kind != AttributeKind::priority) return Presence::unknown;
    return presence_in(
        api.json_if_allowed(url_ + "/enumerations/issue_priorities.json")["issue_priorities"],
        attribute);
  }

  Listing milestones(Api& /*api*/) const override {
    return {.first_url = fixed_url(project_ + "/versions.json"), .items_key = "versions"};
  }

  std::optional<long long> size_of(Api& api, const JsonView& version) const override {
    return api
        .get(with_query(issues_, {{"status_id", "*"}, {"fixed_version_id", version["id"].text()}}))
        .json["total_count"]
        .integer();
  }

 private:
  ItemPage read_issues(Pager& pager, Listing listing) const {
    listing.items_key = "issues";
    listing.next_url = [](Api& /*api*/, const Reply& reply) {
      return next_by_offset(reply, "issues", "offset", reply.json["total_count"].integer());
    };
    // A wrong key counts as anonymous, and sees fewer issues or none.
    if (pager.api.server().login)
      listing.verify = [this](Api& api) { api.find(url_ + "/users/current.json"); };
    return pager.read(listing, [this](const JsonView& issue) { return translate(issue); });
  }

  [[nodiscard]] Item translate(const JsonView& issue) const {
    const std::string id = issue["id"].text();
    Item item{.event = {.id = id,
                        .at = required_time(issue, "created_on"),
                        .title = issue["subject"].text(),
                        .label = "#" + id,
                        .link = url_ + "/issues/" + url_encode(id),
                        .changed_at = required_time(issue, "updated_on"),
                        .assignee = issue["assigned_to"]["name"].text()},
              .traits = {.author = issue["author"]["name"].text()}};
    // closed_on stays set after a reopening, so only the status tells.
    const JsonView closed = issue["status"]["is_closed"];
    if (!closed.present())
      throw PollFailure(
          "this Redmine does not say whether an issue is closed; version 5.0 or later does");
    if (closed.is_true()) item.event.close(issue["closed_on"].time());
    using enum AttributeKind;
    item.traits.add_with_ids(type, issue["tracker"]);
    item.traits.add_with_ids(component, issue["category"]);
    item.traits.add_with_ids(priority, issue["priority"]);
    item.traits.add_with_ids(milestone, issue["fixed_version"]);
    item.traits.add_with_ids(reason, issue["status"]);
    return item;
  }

  std::string url_;
  std::string project_;
  std::string issues_;
};

}  // namespace

void configure(const Settings& settings, Source& source) {
  authorize_by_header(source.server, connect_source(settings, source, ""), "X-Redmine-API-Key");
  const std::string project = *settings.required("project", "billing").text();
  source.server.subject = "the project " + project;
  source.origin = source.server.url + " " + project;
  const std::optional<bool> subprojects = settings["subprojects"].flag();
  const auto faults = select_faults(settings, source, {"issues"});
  const auto releases = select_releases(settings, source, {"issues"});
  TrackerSettings wanted =
      read_tracker_settings(settings, faults, releases, ItemFilter::Style::typed, "Feature");
  if (faults) wanted.fixed_statuses = faults->options["fixed_statuses"].texts();
  add_tracker(std::make_shared<Redmine>(source.server.url, project,
                                        !subprojects   ? ""
                                        : *subprojects ? "*"
                                                       : "!*"),
              std::move(wanted), source);
}

}  // namespace regroup::redmine
