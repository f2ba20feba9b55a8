#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "connectors/http/url.hpp"
#include "connectors/sources/api/listing.hpp"

namespace regroup::jira {

inline constexpr std::string_view issue_fields =
    "summary,issuetype,status,resolution,resolutiondate,statuscategorychangedate,created,updated,"
    "labels,"
    "components,priority,fixVersions,reporter";

struct Site {
  std::string url;
  std::string web;
  std::string project;
  bool cloud = false;
  bool has_token = false;

  [[nodiscard]] std::string api() const { return url + (cloud ? "/rest/api/3" : "/rest/api/2"); }
  [[nodiscard]] std::string project_url() const {
    return api() + "/project/" + url_encode(project);
  }
  [[nodiscard]] std::string within_project(const std::string& jql) const {
    return fmt::format("project = {} AND {}", dump_json(project), jql);
  }
  [[nodiscard]] std::string search(const std::string& jql,
                                   std::string_view fields = issue_fields) const {
    return with_query(api() + (cloud ? "/search/jql" : "/search"),
                      {{"jql", jql}, {"fields", std::string(fields)}, {"maxResults", "100"}});
  }
  [[nodiscard]] std::string next_page(const Reply& reply) const {
    if (!cloud) return next_by_offset(reply, "issues", "startAt", reply.json["total"].integer());
    const std::string token = reply.json["nextPageToken"].text();
    return token.empty() ? "" : replace_query_value(reply.url, "nextPageToken", token);
  }
};

}  // namespace regroup::jira
