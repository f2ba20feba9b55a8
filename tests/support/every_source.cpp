#include "tests/support/every_source.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup {

using namespace std::chrono_literals;

EverySource::EverySource() {
  for (const std::string& dialect : FakeTracker::dialects()) {
    FakeTracker& tracker = trackers.emplace(dialect, dialect).first->second;
    tracker.add(3, now() - 48h);
    const std::string merges = ", releases: merges, branch: main";
    add_project(dialect,
                tracker.settings("true" + (dialect.starts_with("git")  ? merges
                                           : dialect == "azure_devops" ? merges + ", repo: app"
                                                                       : "")));
  }
  for (const std::string dialect :
       {"github", "gitlab", "jenkins", "azure_devops", "buildbot", "bitbucket"}) {
    const FakeCi::Results broken{{"linux", "a"}, {"windows", "A"}};
    const FakeCi& ci = cis[dialect + "_ci"] = {dialect,
                                               {{1, 1, "good", now() - 50h, {{"linux", "a"}}},
                                                {2, 1, "bad", now() - 49h, broken},
                                                {3, 1, "worse", now() - 48h, broken}}};
    const bool has_reports = is_one_of(dialect, Words{"gitlab", "jenkins", "azure_devops"});
    add_project(dialect + "_ci", ci.settings(fmt::format("releases: builds, faults: {}",
                                                         has_reports ? "tests" : "builds")));
  }
  add_project("csv", "{type: file, path: rows.csv}");
  add_project("reports", "{type: file, path: '*.xml', faults: {builds_in_a_row: 1}}");
  add_project("git", "{type: git, path: clone, releases: commits}");
  write("regroup.yaml",
        "channels: {hook: {type: webhook, url: 'http://hook.test/in'}}\nprojects:\n" + yaml_);
  write_files(false);
  const std::string commit = fmt::format(
      "git init -q {0} && GIT_AUTHOR_DATE={1} GIT_COMMITTER_DATE={1} git -C {0} -c user.name=a -c "
      "user.email=a@example.org commit -q --allow-empty -m first",
      path("clone"), "2026-02-20T00:00:00Z");
  EXPECT_EQ(std::system(commit.c_str()), 0);

  network.handler = [this](const HttpRequest& request) {
    const std::string project =
        replace_all(split(Url::parse(request.url)->host, '.').front(), "-", "_");
    if (trackers.contains(project)) return trackers.at(project).answer(request);
    return cis.contains(project) ? cis.at(project).answer(request) : answer_with("ok");
  };
}

void EverySource::add_project(const std::string& name, const std::string& source) {
  const std::string host = replace_all(name, "_", "-") + ".test";
  projects.push_back(name);
  // One fault meets this threshold.
  yaml_ += fmt::format(
      "  {}: {{team_size: 1, start: 2026-02-01, fault_growth: {{per_week: 0.1}}, notify: [hook], "
      "sources: [{}]}}\n",
      name, replace_all(replace_all(source, "tracker.test", host), "//ci.test", "//" + host));
}

void EverySource::write_files(bool fixed) {
  const std::string rows =
      "kind,id,at,closed_at\nfault,1,2026-02-28," + (fixed ? format_time(now()) : "") + "\n";
  const std::string report = fmt::format("<testsuite><testcase name='a'>{}</testcase></testsuite>",
                                         fixed ? "" : "<failure/>");
  for (const std::filesystem::path file : {write("rows.csv", rows), write("unit.xml", report)})
    last_write_time(file, std::chrono::file_clock::from_sys(now() - 2min));
}

void EverySource::fix_everything() {
  pass(1h);
  for (auto& [name, tracker] : trackers) {
    if (tracker.serves_releases()) continue;
    for (FakeTracker::Item& item : tracker.items) item = {item.number, item.created, now(), true};
  }
  for (auto& [name, ci] : cis) ci.runs.push_back({4, 1, "mended", now(), {{"windows", "a"}}});
  write_files(true);
}

Words EverySource::projects_with_faults() const {
  Words some = projects;
  std::erase_if(some, [&](const std::string& name) {
    return name == "git" || (trackers.contains(name) && trackers.at(name).serves_releases());
  });
  return some;
}

}  // namespace regroup
