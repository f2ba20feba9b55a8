// Gitea and Forgejo.
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/forge.hpp"

namespace regroup::gitea {
namespace {

constexpr int most_timeline_pages = 20;

// The labels of an organisation are not among a repository's, and take another scope to list. But
// an issue's timeline tells of a label only for as long as that label can be used there.
Presence find_label(Api& api, const forge::Repository& repository, const Attribute& label,
                    const std::string& example_id) {
  const Presence own = presence_at(api, repository.list("/labels"), label);
  if (own == Presence::there || own == Presence::unknown) return own;
  if (example_id.empty()) return Presence::unknown;
  for (int page = 1; page <= most_timeline_pages; ++page) {
    const std::optional<Reply> timeline =
        ask_if_allowed(api, repository.list("/issues/" + url_encode(example_id) + "/timeline",
                                            {{"page", std::to_string(page)}}));
    if (!timeline) break;
    if (timeline->json.items().empty()) return own;
    for (const JsonView& entry : timeline->json.items()) {
      if (entry["label"]["id"].text() == label.id) return Presence::there;
    }
  }
  return Presence::unknown;
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "");
  Server& server = source.server;
  if (server.url.ends_with("/api/v1")) server.url.resize(server.url.rfind("/api/v1"));
  authorize_by_header(server, token, "Authorization", "token ");
  server.links_misname_host = true;
  const std::string repo = forge::read_repo(settings, source);
  const forge::Repository repository{server.url + "/api/v1/repos/" + repo, server.url + "/" + repo,
                                     "limit=50"};
  const std::string branch = settings["branch"].text().value_or("");

  const auto faults = select_faults(settings, source, {"issues"});
  const auto releases = select_releases(settings, source, {"merges", "releases"});
  const auto tracker = forge::describe(repository, settings, faults, releases, branch);
  tracker->find_attribute = [repository](Api& api, const Attribute& attribute,
                                         const std::string& example_id) {
    return attribute.kind == AttributeKind::label
               ? find_label(api, repository, attribute, example_id)
               : Presence::unknown;
  };
  if (faults) {
    const auto changed_since = [repository](Api& /*api*/, Instant since) {
      return repository.list("/issues",
                             {{"state", "all"}, {"type", "issues"}, {"since", format_time(since)}});
    };
    forge::watch_issues(repository, tracker, {.first_url = changed_since},
                        repository.list("/issues", {{"state", "open"}, {"type", "issues"}}),
                        source);
  }
  if (takes(releases, "merges")) {
    forge::watch_merges(repository, tracker,
                        repository.list("/pulls", {{"state", "closed"}, {"sort", "recentupdate"}}),
                        source);
  }
  if (takes(releases, "releases")) forge::watch_releases(repository, tracker, *releases, source);
  forge::watch_milestone(repository, source);
  source.feeds.push_back(settings_check_feed(tracker));
}

}  // namespace regroup::gitea
