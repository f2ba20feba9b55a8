#include "connectors/sources/forge.hpp"

#include "connectors/base/text.hpp"
#include "connectors/sources/polling/milestone.hpp"
#include "connectors/sources/polling/reconciliation.hpp"

namespace regroup::forge {
namespace {

Traits traits_of(const JsonView& item) {
  return {.labels = item["labels"].texts(),
          .types = {item["type"]["name"].text()},
          .milestones = {item["milestone"]["title"].text()},
          .author = item["user"]["login"].text(),
          .by_bot = item["user"]["type"].text() == "Bot"};
}

Event numbered_event(EventKind kind, const JsonView& item, Instant at, const std::string& pages) {
  const std::string number = item["number"].text();
  return {.kind = kind,
          .id = number,
          .at = at,
          .title = item["title"].text(),
          .label = "#" + number,
          .link = pages + url_encode(number),
          .changed_at = item["updated_at"].time()};
}

// A renamed repository redirects its lists too. An issue that is redirected elsewhere has left.
std::optional<JsonView> find_issue(Api& api, const Repository& repository, const std::string& id) {
  const std::string url = repository.api + "/issues/" + url_encode(id);
  const std::optional<Reply> reply = api.find(url);
  if (!reply) return std::nullopt;
  if (reply->url == url) return reply->json;
  const std::string list = api.get(repository.list("/issues")).url;
  if (reply->url != list.substr(0, list.find('?')) + "/" + url_encode(id)) return std::nullopt;
  return reply->json;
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

void watch_issues(const Repository& repository, const Selection& faults, Listing changes,
                  const std::string& open_url, Source& source) {
  const ItemFilter filter(faults.options, ItemFilter::Style::labelled);
  source.wanted_names = filter.written_names();
  const ItemReader read = [filter, pages = repository.web + "/issues/"](const JsonView& item,
                                                                        Page& page) {
    if (item["pull_request"].present()) return;
    Event fault = numbered_event(EventKind::fault, item, required_time(item, "created_at"), pages);
    if (item["state"].text() == "closed") {
      fault.closed_at = item["closed_at"].time().value_or(fault.changed_at.value_or(fault.at));
    }
    judge_fault(filter, traits_of(item), std::move(fault), page);
  };
  changes.changed = time_in("updated_at");
  source.feeds.push_back(list_feed(std::move(changes), read));
  source.feeds.push_back(reconciliation_feed(
      {.first_url = fixed_url(open_url)}, read,
      [repository](Api& api, const std::string& id) { return find_issue(api, repository, id); }));
}

void watch_merges(const Repository& repository, const Selection& releases,
                  const std::string& branch, const std::string& url, Source& source) {
  const ItemFilter filter(releases.options, ItemFilter::Style::merges);
  const std::string pages = repository.web + (source.type == "github" ? "/pull/" : "/pulls/");
  source.feeds.push_back(
      list_feed({.order = Listing::Order::newest_change_first,
                 .first_url = fixed_url(url),
                 .changed = time_in("updated_at")},
                [=](const JsonView& item, Page& page) {
                  const std::optional<Instant> merged = item["merged_at"].time();
                  if (merged && (branch.empty() || item["base"]["ref"].text() == branch) &&
                      filter.passes(traits_of(item))) {
                    page.events.push_back(numbered_event(EventKind::release, item, *merged, pages));
                  }
                }));
}

void watch_releases(const Repository& repository, const Selection& releases, Source& source) {
  const bool prereleases = releases.options["prereleases"].flag().value_or(true);
  source.feeds.push_back(list_feed(
      {.order = Listing::Order::newest_change_first,
       .first_url = fixed_url(repository.list("/releases")),
       .changed = time_in("published_at")},
      [=](const JsonView& item, Page& page) {
        const std::optional<Instant> published = item["published_at"].time();
        if (!published || item["draft"].is_true()) return;
        if (item["prerelease"].is_true() && !prereleases) return;
        const std::string tag = item["tag_name"].text();
        page.events.push_back({.kind = EventKind::release,
                               .id = item["id"].text(),
                               .at = *published,
                               .title = item["name"].text(),
                               .label = tag,
                               .link = repository.web + "/releases/tag/" + url_encode(tag)});
      }));
}

void watch_milestone(const Repository& repository, Source& source) {
  if (source.milestone.empty()) return;
  source.feeds.push_back(
      milestone_feed(source.milestone,
                     {.first_url = fixed_url(repository.list("/milestones", {{"state", "all"}}))},
                     "title", [](Api& /*api*/, const JsonView& milestone) {
                       return required_count(milestone["open_issues"].integer()) +
                              required_count(milestone["closed_issues"].integer());
                     }));
}

}  // namespace regroup::forge
