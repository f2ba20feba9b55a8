#include "connectors/sources/source_registry.hpp"

#include <algorithm>
#include <array>

#include "connectors/base/crypto.hpp"

namespace regroup {

// Each kind of source reads its own keys, and fills in the source's origin, server and feeds.
using ConfigureSource = void(const Settings&, Source&);
// clang-format off
namespace azure_devops { ConfigureSource configure; }
namespace bitbucket { ConfigureSource configure; }
namespace buildbot { ConfigureSource configure; }
namespace file { ConfigureSource configure; }
namespace git { ConfigureSource configure; }
namespace gitea { ConfigureSource configure; }
namespace github { ConfigureSource configure; }
namespace gitlab { ConfigureSource configure; }
namespace jenkins { ConfigureSource configure; }
namespace jira { ConfigureSource configure; }
namespace linear { ConfigureSource configure; }
namespace push { ConfigureSource configure; }
namespace redmine { ConfigureSource configure; }
// clang-format on

namespace {

struct SourceKind {
  std::string_view type;
  ConfigureSource* configure;
  bool has_milestones;
};

constexpr std::array source_kinds{
    SourceKind{"github", github::configure, true},
    SourceKind{"gitlab", gitlab::configure, true},
    SourceKind{"gitea", gitea::configure, true},
    SourceKind{"bitbucket", bitbucket::configure, false},
    SourceKind{"jira", jira::configure, true},
    SourceKind{"linear", linear::configure, false},
    SourceKind{"azure_devops", azure_devops::configure, false},
    SourceKind{"redmine", redmine::configure, true},
    SourceKind{"jenkins", jenkins::configure, false},
    SourceKind{"buildbot", buildbot::configure, false},
    SourceKind{"git", git::configure, false},
    SourceKind{"file", file::configure, false},
    SourceKind{"push", push::configure, false},
};

const SourceKind& source_kind(const Settings& settings) {
  std::vector<std::string> types;
  types.reserve(source_kinds.size());
  for (const SourceKind& kind : source_kinds) types.emplace_back(kind.type);
  const std::string type = *settings.required("type", "github").choice(types);
  return source_kinds.at(std::find(types.begin(), types.end(), type) - types.begin());
}

}  // namespace

std::string source_name(const Settings& settings) {
  return settings["name"].text().value_or(std::string(source_kind(settings).type));
}

Source make_source(const Settings& settings, const std::string& milestone, const TimeZone& zone) {
  const SourceKind& kind = source_kind(settings);
  Source source{.name = source_name(settings),
                .type = std::string(kind.type),
                .milestone = milestone,
                .usual_zone = zone};
  if (!milestone.empty() && !kind.has_milestones) {
    settings["type"].fail_value(
        "has no milestones for modules to follow; name another source there");
  }
  source.history = settings["history"].positive_duration().value_or(source.history);
  kind.configure(settings, source);
  settings.reject_unknown_keys();
  if (!source.gives_releases && !source.gives_faults) {
    settings.fail(R"(gives neither releases nor faults; add "releases: true" or "faults: true")");
  }
  source.origin = source.type + " " + source.origin;
  const auto all_but = [&](std::vector<std::string> keys) {
    keys.insert(keys.end(), {"type", "name", "url", "token", "user", "proxy", "ca_file", "timeout",
                             "app", "cert_file", "key_file", "headers", "max_age"});
    return settings.canonical(keys);
  };
  source.filters = fingerprint(milestone + all_but({}));
  source.fault_filters += " " + fingerprint(all_but({"history", "releases"}));
  source.release_filters += " " + fingerprint(all_but({"history", "faults"}));
  return source;
}

}  // namespace regroup
