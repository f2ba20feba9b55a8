#include "daemon/config/source_guess.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

struct Address {
  std::string host;
  std::string site;  // Scheme, host and port.
  std::vector<std::string> path;

  [[nodiscard]] std::size_t find(std::string_view piece) const {
    return std::find(path.begin(), path.end(), piece) - path.begin();
  }
  [[nodiscard]] bool has(std::string_view piece) const { return find(piece) < path.size(); }
  [[nodiscard]] std::string up_to(std::size_t end) const {
    std::string url = site;
    for (const std::string& piece : std::span(path).first(std::min(end, path.size())))
      url += "/" + url_encode(piece);
    return url;
  }
  [[nodiscard]] const std::string& at(std::size_t index, std::string_view example) const {
    if (index < path.size()) return path[index];
    throw InputError(
        fmt::format("the address names only the server; give one such as {}/{}", site, example));
  }
};

Address read_address(std::string text) {
  if (text.find("://") == std::string::npos) {
    const std::size_t colon = text.find(':');
    const bool like_scp = colon != std::string::npos && text.find('@') < colon;
    text = like_scp ? "ssh://" + text.replace(colon, 1, "/") : "https://" + text;
  }
  const bool is_web = lowercase(text).starts_with("http");
  if (!is_web) text.replace(0, text.find("://"), "https");
  const std::optional<Url> url = Url::parse(text);
  if (!url || url->host.empty())
    throw InputError("the address is no URL; give one such as https://github.com/acme/billing");
  const bool own_port = is_web && url->port != (url->scheme == "http" ? "80" : "443");
  Address address{
      url->host, fmt::format("{}://{}{}", url->scheme, url->host, own_port ? ":" + url->port : "")};
  for (const std::string& piece : split(url->path, '/')) address.path.push_back(url_decode(piece));
  if (!address.path.empty() && address.path.back().ends_with(".git"))
    address.path.back().resize(address.path.back().size() - 4);
  return address;
}

std::string type_of(const Address& address) {
  if (address.has("repos") && (address.find("projects") + 2 == address.find("repos") ||
                               address.find("users") + 2 == address.find("repos")))
    return "bitbucket";
  for (const auto& [hint, type] : {std::pair{"github", "github"},
                                   {".ghe.com", "github"},
                                   {"gitlab", "gitlab"},
                                   {"bitbucket", "bitbucket"},
                                   {"linear.app", "linear"},
                                   {"gitea", "gitea"},
                                   {"forgejo", "gitea"},
                                   {"codeberg", "gitea"},
                                   {"atlassian.net", "jira"},
                                   {"jira", "jira"},
                                   {"dev.azure.com", "azure_devops"},
                                   {"visualstudio.com", "azure_devops"},
                                   {"redmine", "redmine"},
                                   {"jenkins", "jenkins"},
                                   {"buildbot", "buildbot"}}) {
    if (address.host.find(hint) != std::string::npos) return type;
  }
  for (const auto& [piece, type] : {std::pair{"-", "gitlab"},
                                    {"browse", "jira"},
                                    {"jira", "jira"},
                                    {"_git", "azure_devops"},
                                    {"job", "jenkins"},
                                    {"scm", "bitbucket"},
                                    {"projects", "redmine"},
                                    {"gitlab", "gitlab"},
                                    {"gitea", "gitea"},
                                    {"forgejo", "gitea"}}) {
    if (address.has(piece)) return type;
  }
  return "";
}

// How many pieces of the path belong to the server's own address.
std::size_t sub_path_length(const Address& address, const std::string& type) {
  if (type == "gitlab") {
    // GitLab groups nest, so a sub-path can be told from a group only by its usual name, "gitlab".
    const bool usual = address.find("gitlab") == 0 && address.find("-") > 2;
    return usual && address.host != "gitlab.com" ? 1 : 0;
  }
  if (type != "gitea" || address.path.size() <= 2) return 0;
  static const std::vector<std::string> pages = split(
      "actions activity blame branches commit commits compare find forks graph issues labels media "
      "milestone milestones packages projects pulls raw releases search settings src stars tags "
      "watchers wiki",
      ' ');
  const auto page =
      std::find_first_of(address.path.begin() + 2, address.path.end(), pages.begin(), pages.end());
  return page - address.path.begin() - 2;
}

SourceGuess guess_forge(Address address, const std::string& type) {
  const std::size_t sub_path = sub_path_length(address, type);
  address.site = address.up_to(sub_path);
  address.path.erase(address.path.begin(), address.path.begin() + std::ptrdiff_t(sub_path));
  const std::string name = address.at(1, "OWNER/REPOSITORY");
  SourceGuess guess{type,
                    name,
                    {},
                    "merges",
                    "true",
                    "Faults are issues with the label or type \"bug\"; for others, write faults: "
                    "{labels: [defect]}"};
  if (type == "gitlab") {
    const auto pieces = std::span(address.path).first(address.find("-"));
    guess.project = pieces.empty() ? name : pieces.back();
    guess.keys = {{"url", address.site}, {"project", join(pieces, "/")}};
    return guess;
  }
  std::string api = address.site + (type == "github" ? "/api/v3" : "");
  if (address.host == "github.com" || address.host == "www.github.com")
    api = "https://api.github.com";
  if (address.host.ends_with(".ghe.com")) api = "https://api." + address.host;
  guess.keys = {{"url", api}, {"repo", address.path[0] + "/" + name}};
  return guess;
}

SourceGuess guess_jira(const Address& address) {
  const std::size_t marker = std::min(address.find("browse"), address.find("projects"));
  std::string key = address.at(marker + 1, "browse/KEY");
  key = key.substr(0, key.find('-'));
  const bool cloud = address.host.ends_with("atlassian.net");
  return {"jira",
          lowercase(key),
          {{"url", cloud ? address.site : address.up_to(marker)}, {"project", key}},
          "",
          "true",
          cloud ? "Jira Cloud also needs the token's owner: add user: you@example.org"
                : "Faults are issues of the type Bug; for others, write faults: {types: [Defect]}"};
}

SourceGuess guess_azure(Address address) {
  if (address.has("v3")) {  // An SSH remote: v3/ORGANISATION/PROJECT/REPOSITORY.
    address = {
        "dev.azure.com",
        "https://dev.azure.com",
        {address.at(1, "ORG/PROJECT"), address.at(2, "ORG/PROJECT"), "_git", address.path.back()}};
  }
  const std::size_t end =
      std::find_if(address.path.begin(), address.path.end(),
                   [](const std::string& piece) { return piece.starts_with('_'); }) -
      address.path.begin();
  const std::size_t place = std::max<std::size_t>(end, address.host == "dev.azure.com" ? 2 : 1) - 1;
  const std::string project = address.at(place, "ORGANISATION/PROJECT");
  SourceGuess guess{"azure_devops", project, {{"url", address.up_to(place)}, {"project", project}},
                    "merges",       "true",  "Faults are work items of the type Bug"};
  if (address.has("_git"))
    guess.keys.emplace_back(
        "repo", address.at(address.find("_git") + 1, "ORGANISATION/PROJECT/_git/REPOSITORY"));
  return guess;
}

SourceGuess guess_linear(const Address& address) {
  const std::string key =
      address.at(std::min(address.find("team"), address.find("issue")) + 1, "WORKSPACE/team/KEY");
  SourceGuess guess{
      "linear",
      lowercase(key.substr(0, key.find('-'))),
      {},
      "",
      "true",
      "Faults are issues labelled Bug; to count releases too, add releases: {labels: [Feature]}"};
  if (!address.host.ends_with("linear.app"))
    guess.keys.emplace_back("url", address.site + "/graphql");
  guess.keys.emplace_back("team", key.substr(0, key.find('-')));
  return guess;
}

SourceGuess guess_bitbucket(const Address& address) {
  SourceGuess guess{.type = "bitbucket", .releases = "merges"};
  if (address.host == "bitbucket.org" || address.host == "www.bitbucket.org") {
    guess.project = address.at(1, "WORKSPACE/REPOSITORY");
    guess.keys = {{"repo", address.path[0] + "/" + guess.project}};
    guess.advice = "A person's API token also needs its owner: add user: you@example.org";
    return guess;
  }
  // A page is at projects/KEY/repos/NAME or users/USER/repos/NAME, a clone at scm/KEY/NAME, and
  // one over SSH at KEY/NAME.
  const std::size_t marker =
      std::min({address.find("projects"), address.find("users"), address.find("scm")});
  const bool marked = marker < address.path.size();
  const bool is_page = marked && address.path[marker] != "scm";
  const std::size_t owner = marked ? marker + 1 : 0;
  guess.project = address.at(owner + (is_page ? 2 : 1), "projects/KEY/repos/NAME");
  const bool personal = marked && address.path[marker] == "users";
  guess.keys = {{"flavor", "data_center"},
                {"url", address.up_to(marked ? marker : 0)},
                {"repo", (personal ? "~" : "") + address.path[owner] + "/" + guess.project}};
  guess.advice = "To count the merges into one branch only, add branch: main";
  return guess;
}

SourceGuess guess_jenkins(const Address& address) {
  std::vector<std::string> names{address.at(address.find("job") + 1, "job/NAME")};
  for (std::size_t i = address.find("job") + 2;
       i + 1 < address.path.size() && address.path[i] == "job"; i += 2)
    names.push_back(address.path[i + 1]);
  return {"jenkins",
          names.front(),
          {{"url", address.up_to(address.find("job"))}, {"job", join(names, "/")}},
          "builds",
          "tests",
          "A token also needs its owner: add user: NAME"};
}

}  // namespace

const std::vector<std::string>& guessable_source_types() {
  static const std::vector<std::string> types{"github",  "gitlab",  "gitea",        "bitbucket",
                                              "jira",    "linear",  "azure_devops", "redmine",
                                              "jenkins", "buildbot"};
  return types;
}

std::string address_without_secrets(const std::string& address) {
  const Address parts = read_address(std::string(trim(address)));
  return parts.up_to(parts.path.size());
}

SourceGuess guess_source(const std::string& address, const std::string& type) {
  const Address parts = read_address(std::string(trim(address)));
  const std::string kind = type.empty() ? type_of(parts) : type;
  if (kind.empty()) return {};
  if (kind == "jira") return guess_jira(parts);
  if (kind == "linear") return guess_linear(parts);
  if (kind == "bitbucket") return guess_bitbucket(parts);
  if (kind == "azure_devops") return guess_azure(parts);
  if (kind == "jenkins") return guess_jenkins(parts);
  if (kind == "buildbot")
    return {kind,     "builds", {{"url", parts.up_to(parts.path.size())}},
            "builds", "builds", "To watch only some, add builders: [linux] and branch: main"};
  if (kind != "redmine") return guess_forge(parts, kind);
  const std::string project = parts.at(parts.find("projects") + 1, "projects/NAME");
  return {kind,
          project,
          {{"url", parts.up_to(parts.find("projects"))}, {"project", project}},
          "",
          "true",
          "Faults are issues of the tracker Bug; for others, write faults: {trackers: [Defect]}"};
}

}  // namespace regroup
