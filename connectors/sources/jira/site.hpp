#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "connectors/http/url.hpp"
#include "connectors/sources/polling/listing.hpp"

namespace regroup::jira {

inline constexpr std::string_view issue_fields =
    "summary,issuetype,status,resolution,resolutiondate,statuscategorychangedate,created,updated,"
    "labels,components,priority,fixVersions,reporter,assignee";

inline bool is_cloud(const Api& api) { return api.variant == "cloud"; }

inline std::string next_page(Api& api, const Reply& reply) {
  if (!is_cloud(api))
    return next_by_offset(reply, "issues", "startAt", reply.json["total"].integer());
  const std::string token = reply.json["nextPageToken"].text();
  return token.empty() ? "" : replace_query_value(reply.url, "nextPageToken", token);
}

struct Site {
  std::string url;
  std::string web;
  std::string project;
  bool has_token = false;

  [[nodiscard]] std::string api_root(const Api& api) const {
    return url + (is_cloud(api) ? "/rest/api/3" : "/rest/api/2");
  }
  [[nodiscard]] std::string project_url(const Api& api) const {
    return api_root(api) + "/project/" + url_encode(project);
  }
  [[nodiscard]] std::string within_project(const std::string& jql) const {
    return fmt::format("project = {} AND {}", dump_json(project), jql);
  }
  [[nodiscard]] std::string search(const Api& api, const std::string& jql,
                                   std::string_view fields = issue_fields) const {
    return with_query(api_root(api) + (is_cloud(api) ? "/search/jql" : "/search"),
                      {{"jql", jql}, {"fields", std::string(fields)}, {"maxResults", "100"}});
  }
};

}  // namespace regroup::jira
