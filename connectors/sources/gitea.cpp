// Gitea and Forgejo.
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/forge.hpp"

namespace regroup::gitea {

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

  if (const auto faults = select_faults(settings, source, {"issues"})) {
    const auto changed_since = [repository](Api& /*api*/, Instant since) {
      return repository.list("/issues",
                             {{"state", "all"}, {"type", "issues"}, {"since", format_time(since)}});
    };
    forge::watch_issues(repository, *faults, {.first_url = changed_since},
                        repository.list("/issues", {{"state", "open"}, {"type", "issues"}}),
                        source);
  }
  const auto releases = select_releases(settings, source, {"merges", "releases"});
  if (takes(releases, "merges")) {
    forge::watch_merges(repository, *releases, branch,
                        repository.list("/pulls", {{"state", "closed"}, {"sort", "recentupdate"}}),
                        source);
  }
  if (takes(releases, "releases")) forge::watch_releases(repository, *releases, source);
  forge::watch_milestone(repository, source);
}

}  // namespace regroup::gitea
