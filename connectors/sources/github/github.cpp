#include "connectors/base/text.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/forge.hpp"
#include "connectors/sources/github/actions.hpp"
#include "connectors/sources/github/app_login.hpp"

namespace regroup::github {
namespace {

// api.github.com and api.NAME.ghe.com drop "api."; Enterprise Server drops "/api/v3".
std::string web_address(std::string api) {
  if (api.ends_with("/api/v3")) return api.substr(0, api.rfind("/api/v3"));
  if (api.starts_with("https://api.")) api.erase(api.find("api."), 4);
  return api;
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "https://api.github.com");
  Server& server = source.server;
  if (server.url == "https://github.com") {
    settings["url"].fail("must be the API's address, https://api.github.com; or leave it out");
  }
  server.headers = {{"Accept", "application/vnd.github+json"},
                    {"X-GitHub-Api-Version", "2022-11-28"}};
  authorize_by_header(server, token, "Authorization", "Bearer ");
  const std::string repo = forge::read_repo(settings, source);
  const forge::Repository repository{server.url + "/repos/" + repo,
                                     web_address(server.url) + "/" + repo, "per_page=100"};
  const std::string branch = settings["branch"].text().value_or("");

  const auto faults = select_faults(settings, source, {"issues", "builds"});
  const auto releases = select_releases(settings, source, {"merges", "builds", "releases"});
  if (const Settings app = settings["app"]) {
    if (settings["token"]) app.fail("and token are two ways to sign in; keep one");
    authorize_as_app(app, repo, takes(faults, "issues"), source);
  }
  const auto tracker = forge::describe(repository, settings, faults, releases, branch);
  if (takes(faults, "issues")) {
    const auto changed_since = [repository](Api& /*api*/, Instant since) {
      return repository.list("/issues", {{"state", "all"},
                                         {"sort", "updated"},
                                         {"direction", "asc"},
                                         {"since", format_time(since)}});
    };
    forge::watch_issues(repository, tracker,
                        {.order = Listing::Order::oldest_change_first, .first_url = changed_since},
                        repository.list("/issues", {{"state", "open"}}), source);
  }
  if (takes(releases, "merges")) {
    const std::string url = repository.list(
        "/pulls",
        {{"state", "closed"}, {"base", branch}, {"sort", "updated"}, {"direction", "desc"}});
    forge::watch_merges(repository, tracker, url, source);
  }
  if (takes(releases, "releases")) forge::watch_releases(repository, tracker, *releases, source);
  watch_actions(repository, settings, releases, faults, source);
  forge::watch_milestone(repository, source);
  source.feeds.push_back(settings_check_feed(tracker));
}

}  // namespace regroup::github
