#include "connectors/sources/forge.hpp"

#include <utility>

#include "connectors/base/text.hpp"
#include "connectors/sources/trackers/milestone.hpp"
#include "connectors/sources/trackers/reconciliation.hpp"

namespace regroup::forge {
namespace {

Traits traits_of(const JsonView& item) {
  Traits traits{.author = item["user"]["login"].text(),
                .by_bot = item["user"]["type"].text() == "Bot",
                .reasons = {item["state_reason"].text()}};
  traits.add(AttributeKind::label, item["labels"]);
  traits.add(AttributeKind::type, item["type"]);
  traits.add(AttributeKind::milestone, item["milestone"], "title");
  return traits;
}

// Only an organisation on GitHub has issue fields.
std::string priority_of(const JsonView& issue) {
  for (const JsonView& field : issue["issue_field_values"].items()) {
    if (lowercase(field["issue_field_name"].text()) == "priority")
      return field["single_select_option"]["name"].text();
  }
  return "";
}

bool is_switched_off(const JsonView& flag) { return flag.present() && !flag.is_true(); }

void check_features(const JsonView& repository, bool issues, bool merges) {
  if (issues && repository["external_tracker"].present()) {
    throw PollFailure(
        "the repository keeps its issues in an external tracker; add that tracker as a source, and "
        "remove faults from this one");
  }
  if (issues && is_switched_off(repository["has_issues"])) {
    throw PollFailure(
        "issues are switched off in the repository; enable them in its settings, or remove faults "
        "from this source");
  }
  if (merges && !repository["empty"].is_true() &&
      is_switched_off(repository["has_pull_requests"])) {
    throw PollFailure(
        "pull requests are switched off in the repository; enable them in its settings, or take "
        "another kind of releases");
  }
}

// Gitea answers 404 for the pull requests of a repository that has no commit yet.
struct MergesOnceCommitted final : Feed {
  SharedTracker tracker;
  std::shared_ptr<const Feed> merges;

  bool read(Api& api, const PollRequest& request, Json& state, Page& page) const override {
    try {
      return merges->read(api, request, state, page);
    } catch (const PollFailure& failure) {
      if (failure.status == 404 && tracker->home(api)["empty"].is_true()) return false;
      throw;
    }
  }
};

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

std::shared_ptr<Tracker> describe(const Repository& repository, const Settings& settings,
                                  const std::optional<Selection>& faults,
                                  const std::optional<Selection>& releases,
                                  const std::string& branch) {
  auto tracker = std::make_shared<Tracker>();
  const bool issues = takes(faults, "issues");
  const bool merges = takes(releases, "merges");
  if (issues) tracker->faults.emplace(faults->options, ItemFilter::Style::labelled);
  if (merges) tracker->releases.emplace(releases->options, ItemFilter::Style::merges);
  tracker->reasons = ClosingReasons(settings);
  tracker->home = [repository](Api& api) { return json_if_allowed(api, repository.api); };
  tracker->check_features = [=](const JsonView& home) { check_features(home, issues, merges); };
  tracker->find_attribute = [repository](Api& api, const Attribute& attribute,
                                         const std::string& /*example_id*/) {
    return attribute.kind == AttributeKind::label
               ? presence_at(api, repository.list("/labels"), attribute)
               : Presence::unknown;
  };
  if (merges || takes(releases, "builds") || takes(faults, "builds")) tracker->branch = branch;
  tracker->find_branch = [=](Api& api, const JsonView& home) {
    return presence_of_branch(api, home, repository.api + "/branches", branch);
  };
  return tracker;
}

void watch_issues(const Repository& repository, const SharedTracker& tracker, Listing changes,
                  const std::string& open_url, Source& source) {
  source.wanted_names = tracker->faults->written_names();
  const JudgedItemReader read = [pages = repository.web + "/issues/"](
                                    ItemClassifier& judge, const JsonView& item, Page& page) {
    if (item["pull_request"].present()) return;
    Event fault = numbered_event(EventKind::fault, item, required_time(item, "created_at"), pages);
    if (item["state"].text() == "closed") {
      fault.closed_at = item["closed_at"].time().value_or(fault.changed_at.value_or(fault.at));
    }
    fault.priority = priority_of(item);
    judge.issue(traits_of(item), std::move(fault), page);
  };
  const ItemLookup lookup = [repository](Api& api, const std::string& id) {
    return find_issue(api, repository, id);
  };
  changes.changed = time_in("updated_at");
  source.feeds.push_back(judged_feed(tracker, reading_changes(std::move(changes), read)));
  source.feeds.push_back(
      judged_feed(tracker, reading_open({.first_url = fixed_url(open_url)}, read, lookup), "open"));
}

void watch_merges(const Repository& repository, const SharedTracker& tracker,
                  const std::string& url, Source& source) {
  const std::string pages = repository.web + (source.type == "github" ? "/pull/" : "/pulls/");
  const JudgedReading merges = reading_changes(
      {.order = Listing::Order::newest_change_first,
       .first_url = fixed_url(url),
       .changed = time_in("updated_at")},
      [pages, branch = tracker->branch](ItemClassifier& judge, const JsonView& item, Page& page) {
        const std::optional<Instant> merged = item["merged_at"].time();
        if (!merged || (!branch.empty() && item["base"]["ref"].text() != branch)) return;
        judge.merge(traits_of(item), numbered_event(EventKind::release, item, *merged, pages),
                    page);
      });
  source.feeds.push_back(judged_feed(tracker, [=](ItemClassifier& judge) {
    auto feed = std::make_shared<MergesOnceCommitted>();
    feed->tracker = tracker;
    feed->merges = merges(judge);
    return feed;
  }));
}

void watch_releases(const Repository& repository, const SharedTracker& tracker,
                    const Selection& releases, Source& source) {
  const bool prereleases = releases.options["prereleases"].flag().value_or(true);
  const auto read = [=](ItemClassifier& judge, const JsonView& item, Page& page) {
    const std::optional<Instant> published = item["published_at"].time();
    if (!published || item["draft"].is_true()) return;
    if (item["prerelease"].is_true() && !prereleases) return;
    const std::string tag = item["tag_name"].text();
    judge.named_release({.kind = EventKind::release,
                         .id = item["id"].text(),
                         .at = *published,
                         .title = item["name"].text(),
                         .label = tag,
                         .link = repository.web + "/releases/tag/" + url_encode(tag)},
                        page);
  };
  const Listing listing{.order = Listing::Order::newest_change_first,
                        .first_url = fixed_url(repository.list("/releases")),
                        .changed = time_in("published_at")};
  source.feeds.push_back(judged_feed(tracker, reading_changes(listing, read), "releases"));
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
