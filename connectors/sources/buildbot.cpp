#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/builds/build_feed.hpp"
#include "connectors/sources/polling/common_keys.hpp"

namespace regroup::buildbot {
namespace {

constexpr std::size_t page_size = 200;

std::optional<Instant> finish_time_of(const JsonView& build) {
  return from_unix_seconds(build["complete_at"].integer().value_or(-1));
}

Build::Outcome outcome_of(const JsonView& build) {
  const long long results = build["results"].integer().value_or(-1);
  if (results == 0 || results == 1) return Build::Outcome::good;  // 1 is success with warnings.
  // An exception, a retry or a cancellation says nothing about the code.
  return results == 2 ? Build::Outcome::failed : Build::Outcome::abandoned;
}

using Names = std::vector<std::string>;

bool is_chosen(const Names& chosen, const std::string& name, const std::string& id) {
  return chosen.empty() || std::any_of(chosen.begin(), chosen.end(), [&](const std::string& each) {
           return each == name || each == id;
         });
}

// A builder that has left the configuration stays listed, without a master.
bool is_retired(const JsonView& builder) {
  return builder["masterids"].is_list() && builder["masterids"].items().empty();
}

// A misspelt, renamed or removed builder gives no error: its list of builds stops growing.
void verify_builders(Api& api, const std::string& url, const Names& chosen) {
  if (chosen.empty()) return;
  const std::vector<JsonView> builders = api.get(url).list("builders");
  Names names;
  for (const JsonView& builder : builders) {
    if (!is_retired(builder)) names.push_back(builder["name"].text());
  }
  for (const std::string& name : chosen) {
    const auto found = std::find_if(builders.begin(), builders.end(), [&](const JsonView& builder) {
      return is_chosen({name}, builder["name"].text(), builder["builderid"].text());
    });
    if (found == builders.end())
      throw PollFailure(fmt::format("there is no builder \"{}\"; {}", name, suggest(name, names)));
    if (is_retired(*found))
      throw PollFailure(fmt::format(
          "no master runs the builder \"{}\"; if it was renamed or removed, change builders",
          name));
  }
}

JobStatus job_status_of(Api& api, const std::string& url, const Names& chosen,
                        const std::string& id) {
  for (const JsonView& builder : api.get(url).list("builders")) {
    if (builder["builderid"].text() != id) continue;
    if (!is_chosen(chosen, builder["name"].text(), id)) return JobStatus::excluded;
    return is_retired(builder) ? JobStatus::missing : JobStatus::present;
  }
  return JobStatus::missing;
}

// Builds are listed by the time they finished, so one that ran long is not missed.
BuildWatch watch_builds(const std::string& url, const Names& chosen, const std::string& branch) {
  const std::string builders = url + "/api/v2/builders";
  // Only an identifier may stand in a path.
  const bool by_path = chosen.size() == 1 &&
                       std::all_of(chosen[0].begin(), chosen[0].end(), [](unsigned char letter) {
                         return std::isalnum(letter) != 0 || letter == '-' || letter == '_';
                       });
  const std::string list =
      by_path ? builders + "/" + chosen[0] + "/builds" : url + "/api/v2/builds";
  const auto first_url = [list](Api& /*api*/, Instant since) {
    return with_query(list, {{"complete_at__ge", std::to_string(unix_seconds(since))},
                             {"order", "complete_at"},
                             {"order", "buildid"},
                             {"property", "branch"},
                             {"property", "buildername"},
                             {"property", "got_revision"},
                             {"property", "revision"},
                             {"limit", std::to_string(page_size)}});
  };
  const auto next_url = [](Api& /*api*/, const Reply& reply) {
    // meta.total is only the size of the page.
    return reply.list("builds").size() < page_size ? ""
                                                   : next_by_offset(reply, "builds", "offset", {});
  };
  const auto verify = [=](Api& api) { verify_builders(api, builders, chosen); };
  const auto read = [=](Api& /*api*/, const JsonView& build) -> std::optional<Build> {
    const auto property = [&](std::string_view name) {
      const std::vector<JsonView> value_and_source = build["properties"][name].items();
      return value_and_source.empty() ? "" : value_and_source.front().text();
    };
    const std::optional<Instant> finished = finish_time_of(build);
    if (!finished || (!branch.empty() && property("branch") != branch)) return std::nullopt;
    if (!by_path && !is_chosen(chosen, property("buildername"), build["builderid"].text()))
      return std::nullopt;
    return Build{.id = build["buildid"].text(),
                 .job = build["builderid"].text(),
                 .order = build["buildid"].integer().value_or(0),
                 .outcome = outcome_of(build),
                 .at = *finished,
                 .label = property("buildername") + " #" + build["number"].text(),
                 .link = fmt::format("{}/#/builders/{}/builds/{}", url,
                                     url_encode(build["builderid"].text()),
                                     url_encode(build["number"].text())),
                 .commit = property(property("got_revision").empty() ? "revision" : "got_revision"),
                 .branch = property("branch")};
  };
  return {.listing = {Listing::Order::oldest_change_first, first_url, "builds", finish_time_of,
                      next_url, verify},
          .read = read,
          .branch = branch,
          .verify_jobs = verify,
          .job_status = [=](Api& api, const std::string& id) {
            return job_status_of(api, builders, chosen, id);
          }};
}

}  // namespace

void configure(const Settings& settings, Source& source) {
  const Secret token = connect_source(settings, source, "");
  Server& server = source.server;
  authorize_as_user(settings, token, server);
  server.subject = "the Buildbot API";
  source.origin = server.url;
  const std::string branch = settings["branch"].text().value_or("");
  const auto releases = select_releases(settings, source, {"builds"});
  const auto faults = select_faults(settings, source, {"builds"});
  BuildWatch builds = watch_builds(server.url, settings["builders"].texts(), branch);
  builds.releases = releases.has_value();
  if (faults) builds.faults = read_failure_rules(faults->options);
  add_build_feed(std::move(builds), source);
}

}  // namespace regroup::buildbot
