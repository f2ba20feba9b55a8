#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "connectors/sources/common_keys.hpp"
#include "connectors/sources/polling/builds.hpp"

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

// Builds are listed by the time they finished, so one that ran long is not missed.
BuildWatch watch_builds(const std::string& url, const std::string& builder,
                        const std::string& branch) {
  const std::string builders = url + "/api/v2/builders";
  const std::string list =
      builder.empty() ? url + "/api/v2/builds" : builders + "/" + url_encode(builder) + "/builds";
  const auto first_url = [list](Api& /*api*/, Instant since) {
    return with_query(list, {{"complete_at__ge", std::to_string(unix_seconds(since))},
                             {"order", "complete_at"},
                             {"order", "buildid"},
                             {"property", "branch"},
                             {"property", "buildername"},
                             {"limit", std::to_string(page_size)}});
  };
  const auto next_url = [](Api& /*api*/, const Reply& reply) {
    // meta.total is only the size of the page.
    return reply.list("builds").size() < page_size ? ""
                                                   : next_by_offset(reply, "builds", "offset", {});
  };
  // A misspelt builder has an empty list of builds.
  const auto verify = [builders, builder](Api& api) {
    if (builder.empty()) return;
    std::vector<std::string> names;
    for (const JsonView& known : api.get(builders).list("builders")) {
      names.push_back(known["name"].text());
      if (names.back() == builder || known["builderid"].text() == builder) return;
    }
    throw PollFailure(
        fmt::format("there is no builder \"{}\"; {}", builder, suggest(builder, names)));
  };
  const auto read = [url, branch](const JsonView& build) -> std::optional<Build> {
    const auto property = [&](std::string_view name) {
      const std::vector<JsonView> value_and_source = build["properties"][name].items();
      return value_and_source.empty() ? "" : value_and_source.front().text();
    };
    const std::optional<Instant> finished = finish_time_of(build);
    if (!finished || (!branch.empty() && property("branch") != branch)) return std::nullopt;
    return Build{.id = build["buildid"].text(),
                 .job = build["builderid"].text(),
                 .order = build["buildid"].integer().value_or(0),
                 .outcome = outcome_of(build),
                 .at = *finished,
                 .label = property("buildername") + " #" + build["number"].text(),
                 .link = fmt::format("{}/#/builders/{}/builds/{}", url,
                                     url_encode(build["builderid"].text()),
                                     url_encode(build["number"].text()))};
  };
  return {.listing = {Listing::Order::oldest_change_first, first_url, "builds", finish_time_of,
                      next_url, verify},
          .read = read};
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
  std::vector<std::string> builders = settings["builders"].texts();
  if (builders.empty()) builders.emplace_back();
  for (const std::string& builder : builders) {
    BuildWatch builds = watch_builds(server.url, builder, branch);
    builds.releases = releases.has_value();
    if (faults) builds.faults = read_failure_rules(faults->options);
    source.feeds.push_back(build_feed(std::move(builds)));
  }
}

}  // namespace regroup::buildbot
