#include "connectors/sources/trackers/forge.hpp"

#include <utility>

#include "connectors/base/text.hpp"

namespace regroup::forge {
namespace {

// Only an organisation on GitHub has issue fields.
std::string priority_of(const JsonView& issue) {
  for (const JsonView& field : issue["issue_field_values"].items()) {
    if (lowercase(field["issue_field_name"].text()) == "priority")
      return field["single_select_option"]["name"].text();
  }
  return "";
}

bool is_switched_off(const JsonView& flag) { return flag.present() && !flag.is_true(); }

Item numbered_item(Item::Kind kind, const JsonView& json, Instant at, const std::string& pages) {
  const std::string number = json["number"].text();
  Item item{kind,
            {.id = number,
             .at = at,
             .title = json["title"].text(),
             .label = "#" + number,
             .link = pages + url_encode(number),
             .changed_at = json["updated_at"].time()},
            {.author = json["user"]["login"].text(),
             .by_bot = json["user"]["type"].text() == "Bot",
             .reasons = {json["state_reason"].text()}}};
  item.traits.add(AttributeKind::label, json["labels"]);
  item.traits.add(AttributeKind::type, json["type"]);
  item.traits.add(AttributeKind::milestone, json["milestone"], "title");
  return item;
}

std::optional<Item> translate_issue(const Repository& repository, const JsonView& issue) {
  if (issue["pull_request"].present()) return std::nullopt;
  Item item = numbered_item(Item::Kind::issue, issue, required_time(issue, "created_at"),
                            repository.web + "/issues/");
  Event& event = item.event;
  if (issue["state"].text() == "closed") event.close(issue["closed_at"].time());
  event.priority = priority_of(issue);
  event.assignee = assignee_of(issue);
  return item;
}

}  // namespace

std::string read_repo(const Settings& settings, Source& source) {
  const Settings repo = settings.required("repo", "acme/billing");
  const std::vector<std::string> parts = split(*repo.text(), '/');
  if (parts.size() != 2 || repo.text()->find_first_of(":@ ") != std::string::npos) {
    repo.fail("must be the owner and the name, such as acme/billing");
  }
  source.origin = source.server.url + " " + lowercase(join(parts, "/"));
  source.server.subject = "the repository " + join(parts, "/");
  return url_encode(parts[0]) + "/" + url_encode(parts[1]);
}

Forge::Forge(Repository repository, std::string branch, const std::optional<Selection>& faults,
             const std::optional<Selection>& releases)
    : repository_(std::move(repository)),
      branch_(std::move(branch)),
      reads_issues_(takes(faults, "issues")),
      reads_merges_(takes(releases, "merges")),
      takes_prereleases_(takes(releases, "releases") &&
                         releases->options["prereleases"].flag().value_or(true)) {}

ItemPage Forge::read_issues(Pager& pager, const Listing& listing) const {
  return pager.read(listing,
                    [this](const JsonView& issue) { return translate_issue(repository_, issue); });
}

std::optional<Item> Forge::find(Api& api, const std::string& id) const {
  const std::string url = repository_.api + "/issues/" + url_encode(id);
  const std::optional<Reply> reply = api.find(url);
  if (!reply) return std::nullopt;
  // After a rename, the repository's list is redirected too. An issue that is redirected anywhere
  // else has been transferred.
  if (reply->url != url) {
    const std::string list = api.get(repository_.list("/issues")).url;
    if (reply->url != list.substr(0, list.find('?')) + "/" + url_encode(id)) return std::nullopt;
  }
  return translate_issue(repository_, reply->json);
}

JsonView Forge::project(Api& api) const {
  JsonView repository = api.json_if_allowed(repository_.api);
  if (reads_issues_ && repository["external_tracker"].present()) {
    throw PollFailure(
        "the repository keeps its issues in an external tracker; add that tracker as a source, and "
        "remove faults from this one");
  }
  if (reads_issues_ && is_switched_off(repository["has_issues"])) {
    throw PollFailure(
        "issues are switched off in the repository; enable them in its settings, or remove faults "
        "from this source");
  }
  if (reads_merges_ && !repository["empty"].is_true() &&
      is_switched_off(repository["has_pull_requests"])) {
    throw PollFailure(
        "pull requests are switched off in the repository; enable them in its settings, or take "
        "another kind of releases");
  }
  return repository;
}

Presence Forge::find_attribute(Api& api, const Attribute& attribute,
                               const std::string& /*example_id*/) const {
  if (attribute.kind != AttributeKind::label) return Presence::unknown;
  return presence_at(api, repository_.list("/labels"), attribute);
}

ItemPage Forge::read_merges(Pager& pager, const std::string& url, const std::string& pages) const
    try {
  return pager.read({.order = Listing::Order::newest_change_first,
                     .first_url = fixed_url(url),
                     .changed = time_in("updated_at")},
                    [&](const JsonView& pull) -> std::optional<Item> {
                      const std::optional<Instant> merged = pull["merged_at"].time();
                      if (!merged || (!branch_.empty() && pull["base"]["ref"].text() != branch_))
                        return std::nullopt;
                      return numbered_item(Item::Kind::merge, pull, *merged,
                                           repository_.web + pages);
                    });
} catch (const PollFailure& failure) {
  // Gitea answers 404 for the pull requests of a repository that has no commit yet.
  if (failure.kind == PollFailure::Kind::not_found && project(pager.api)["empty"].is_true())
    return {};
  throw;
}

ItemPage Forge::releases(Pager& pager) const {
  if (reads_merges_) return merges(pager);
  return pager.read({.order = Listing::Order::newest_change_first,
                     .first_url = fixed_url(repository_.list("/releases")),
                     .changed = time_in("published_at")},
                    [this](const JsonView& release) -> std::optional<Item> {
                      const std::optional<Instant> published = release["published_at"].time();
                      if (!published || release["draft"].is_true() ||
                          (release["prerelease"].is_true() && !takes_prereleases_))
                        return std::nullopt;
                      const std::string tag = release["tag_name"].text();
                      return Item{Item::Kind::version,
                                  {.id = release["id"].text(),
                                   .at = *published,
                                   .title = release["name"].text(),
                                   .label = tag,
                                   .link = repository_.web + "/releases/tag/" + url_encode(tag)}};
                    });
}

Presence Forge::find_branch(Api& api, const JsonView& project) const {
  return presence_of_branch(api, project, repository_.api + "/branches", branch_);
}

Listing Forge::milestones(Api& /*api*/) const {
  return {.first_url = fixed_url(repository_.list("/milestones", {{"state", "all"}}))};
}

std::optional<long long> Forge::size_of(Api& /*api*/, const JsonView& milestone) const {
  const std::optional<long long> open = milestone["open_issues"].integer();
  const std::optional<long long> closed = milestone["closed_issues"].integer();
  return open && closed ? std::optional(*open + *closed) : std::nullopt;
}

}  // namespace regroup::forge
