#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/sources/probe.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/fake_network.hpp"
#include "tests/support/fixtures.hpp"

// The input's lines are a server's answers, in turn. Every reader gets them.
void regroup::fuzz(const std::string& input) {
  static const std::vector<Source> sources = [] {
    std::vector<Source> all;
    for (const std::string keys :
         {"github, repo: a/b, faults: issues", "github, repo: a/b, releases: merges",
          "github, repo: a/b, releases: releases",
          "github, repo: a/b, branch: main, releases: builds, faults: builds",
          "gitlab, project: a, faults: issues, releases: merges",
          "gitlab, project: a, branch: main, faults: tests, releases: releases",
          "jira, project: a, faults: {jql: a}, releases: versions",
          "redmine, project: a, faults: true", "jenkins, job: a, faults: tests, releases: builds",
          "linear, team: A, faults: true, releases: true",
          "bitbucket, repo: a/b, branch: main, releases: merges, faults: builds",
          "bitbucket, flavor: data_center, repo: a/b, releases: merges", "buildbot, faults: builds",
          "azure_devops, project: a, faults: issues, releases: merges",
          "azure_devops, project: a, branch: main, faults: tests"}) {
      all.push_back(source_from("{url: 'http://a.test', type: " + keys + "}"));
    }
    return all;
  }();
  const std::vector<std::string> answers = split(input, '\n');
  for (const Source& source : sources) {
    FakeNetwork network;
    network.handler = [&](const HttpRequest& request) {
      require(request.url == "http://a.test" || request.url.starts_with("http://a.test/"));
      return answer_with(answers.empty() ? ""
                                         : answers[(network.requests.size() - 1) % answers.size()]);
    };
    for (const Event& fault :
         probe_source(source, network, at_time("2026-06-01")).value_or(Probe{}).faults) {
      require(!fault.id.empty() && is_utf8(fault.title) &&
              fault.closed_at.value_or(fault.at) >= fault.at);
    }
  }
}
