#include "connectors/sources/azure/azure_project.hpp"

#include <vector>

namespace regroup::azure_devops {
namespace {

constexpr std::size_t most_repositories_searched = 10;

std::string preview_of(const std::string& url) {
  const std::string version = query_value(url, "api-version");
  return version.find("-preview") == std::string::npos
             ? replace_query_value(url, "api-version", version + "-preview")
             : url;
}

Presence find_attribute(Api& api, const TeamProject& project, const Attribute& attribute) {
  if (attribute.kind == AttributeKind::type)
    return find_states(api, project, attribute.name) ? Presence::there : Presence::gone;
  if (attribute.kind != AttributeKind::label) return Presence::unknown;
  return presence_in(json_if_allowed(api, preview_of(project.api("/wit/tags")))["value"],
                     attribute);
}

// Without `repo`, any repository of the project may have it.
Presence find_branch(Api& api, const TeamProject& project, const std::string& repo,
                     const std::string& ref) {
  std::vector<std::string> repos{repo};
  if (repo.empty()) {
    repos.clear();
    for (const JsonView& each :
         json_if_allowed(api, project.api("/git/repositories"))["value"].items()) {
      if (each["defaultBranch"].text() == ref) return Presence::there;
      if (each["defaultBranch"].present()) repos.push_back(each["id"].text());  // Not empty.
    }
  }
  if (repos.empty() || repos.size() > most_repositories_searched) return Presence::unknown;
  for (const std::string& name : repos) {
    const std::string url = project.api("/git/repositories/" + url_encode(name) + "/refs",
                                        {{"filter", ref.substr(ref.find('/') + 1)}});
    const Presence presence = presence_in(json_if_allowed(api, url)["value"], {.name = ref});
    if (presence != Presence::gone) return presence;
  }
  return Presence::gone;
}

}  // namespace

// Server 2020 has these only as a preview.
std::optional<Reply> find_states(Api& api, const TeamProject& project, const std::string& type) {
  const std::string url = project.api("/wit/workitemtypes/" + url_encode(type) + "/states");
  try {
    return api.find(url);
  } catch (const PollFailure& failure) {
    if (failure.status != 400) throw;
    return api.find(preview_of(url));
  }
}

std::shared_ptr<Tracker> describe(const TeamProject& project, const Settings& settings,
                                  const std::string& repo, const std::string& ref) {
  auto tracker = std::make_shared<Tracker>();
  tracker->reasons = ClosingReasons(settings);
  tracker->home = [project](Api& api) {
    const std::size_t name = project.web.rfind('/');
    const TeamProject collection{project.web.substr(0, name), project.version};
    return json_if_allowed(api, collection.api("/projects" + project.web.substr(name)));
  };
  tracker->find_attribute = [project](Api& api, const Attribute& attribute,
                                      const std::string& /*example_id*/) {
    return find_attribute(api, project, attribute);
  };
  if (ref.starts_with("refs/heads/")) tracker->branch = ref.substr(ref.find("heads/") + 6);
  tracker->find_branch = [=](Api& api, const JsonView& /*home*/) {
    return find_branch(api, project, repo, ref);
  };
  return tracker;
}

}  // namespace regroup::azure_devops
