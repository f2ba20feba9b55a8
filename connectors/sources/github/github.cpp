#include <algorithm>

#include "connectors/base/text.hpp"
#include "connectors/sources/github/actions.hpp"
#include "connectors/sources/github/app_login.hpp"
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/forge.hpp"
#include "connectors/sources/trackers/narrowing.hpp"

namespace regroup::github {
namespace {

// api.github.com and api.NAME.ghe.com drop "api."; Enterprise Server drops "/api/v3".
std::string web_address(std::string api) {
  if (api.ends_with("/api/v3")) return api.substr(0, api.rfind("/api/v3"));
  if (api.starts_with("https://api.")) api.erase(api.find("api."), 4);
  return api;
}

bool any_has_type(const std::vector<JsonView>& issues, const std::string& type) {
  return std::any_of(issues.begin(), issues.end(), [&](const JsonView& issue) {
    return fold_case(issue["type"]["name"].text()) == fold_case(type);
  });
}

class GitHub final : public forge::Forge {
 public:
  using Forge::Forge;

  ItemPage changed(Pager& pager) const override {
    const auto changed_since = [&](Api& /*api*/, Instant since) {
      // A one-off read has just listed the open issues, and requests are scarce without a token.
      return repository_.list("/issues", {{"state", pager.request.one_off ? "closed" : "all"},
                                          {"sort", "updated"},
                                          {"direction", "asc"},
                                          {"since", format_time(since)}}) +
             pager.narrowing;
    };
    return read_issues(pager, {.order = Listing::Order::oldest_change_first,
                               .first_url = changed_since,
                               .changed = time_in("updated_at")});
  }

  ItemPage open(Pager& pager) const override {
    return read_issues(
        pager, {.first_url =
                    fixed_url(repository_.list("/issues", {{"state", "open"}}) + pager.narrowing)});
  }

  std::vector<std::string> narrowings(Api& api, const ItemFilter& faults) const override {
    auto found = label_narrowings(api, repository_.list("/labels"), faults);
    if (!found) return {""};
    for (const std::string& type : faults.types()) {
      if (type.find_first_of("*?") != std::string::npos) return {""};
      // A server without issue types refuses this condition, or ignores it and lists everything.
      const std::string narrowing = "&type=" + url_encode(type);
      const JsonView sample =
          api.json_if_allowed(repository_.list("/issues", {{"state", "all"}}) + narrowing);
      if (any_has_type(sample.items(), type)) found->push_back(narrowing);
    }
    return *found;
  }

 private:
  ItemPage merges(Pager& pager) const override {
    const std::string url = repository_.list(
        "/pulls",
        {{"state", "closed"}, {"base", branch_}, {"sort", "updated"}, {"direction", "desc"}});
    return read_merges(pager, url, "/pull/");
  }
};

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
  TrackerSettings wanted =
      read_tracker_settings(settings, faults, releases, ItemFilter::Style::labelled);
  if (takes(releases, "merges") || takes(releases, "builds") || takes(faults, "builds"))
    wanted.branch = branch;
  add_tracker(std::make_shared<GitHub>(repository, branch, faults, releases), std::move(wanted),
              source);
  watch_actions(repository, settings, releases, faults, source);
}

}  // namespace regroup::github
