// Gitea and Forgejo.
#include "connectors/sources/polling/common_keys.hpp"
#include "connectors/sources/trackers/forge.hpp"

namespace regroup::gitea {
namespace {

constexpr int most_timeline_pages = 20;

class Gitea final : public forge::Forge {
 public:
  using Forge::Forge;

  ItemPage changed(Pager& pager) const override {
    const auto changed_since = [this](Api& /*api*/, Instant since) {
      return repository_.list(
          "/issues", {{"state", "all"}, {"type", "issues"}, {"since", format_time(since)}});
    };
    return read_issues(pager, {.first_url = changed_since, .changed = time_in("updated_at")});
  }

  ItemPage open(Pager& pager) const override {
    return read_issues(pager, {.first_url = fixed_url(repository_.list(
                                   "/issues", {{"state", "open"}, {"type", "issues"}}))});
  }

  // An organisation's labels are not in the repository's list, and listing them takes another
  // scope. But an issue's timeline shows a label only for as long as that label can be used there.
  Presence find_attribute(Api& api, const Attribute& label,
                          const std::string& example_id) const override {
    const Presence own = Forge::find_attribute(api, label, example_id);
    if (own == Presence::there || own == Presence::unknown) return own;
    if (example_id.empty()) return Presence::unknown;
    for (int page = 1; page <= most_timeline_pages; ++page) {
      const std::optional<Reply> timeline = api.get_if_allowed(repository_.list(
          "/issues/" + url_encode(example_id) + "/timeline", {{"page", std::to_string(page)}}));
      if (!timeline) break;
      if (timeline->json.items().empty()) return own;
      for (const JsonView& entry : timeline->json.items()) {
        if (entry["label"]["id"].text() == label.id) return Presence::there;
      }
    }
    return Presence::unknown;
  }

 private:
  ItemPage merges(Pager& pager) const override {
    return read_merges(pager,
                       repository_.list("/pulls", {{"state", "closed"}, {"sort", "recentupdate"}}),
                       "/pulls/");
  }
};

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
  TrackerSettings wanted =
      read_tracker_settings(settings, faults, releases, ItemFilter::Style::labelled);
  if (takes(releases, "merges")) wanted.branch = branch;
  add_tracker(std::make_shared<Gitea>(repository, branch, faults, releases), std::move(wanted),
              source);
}

}  // namespace regroup::gitea
