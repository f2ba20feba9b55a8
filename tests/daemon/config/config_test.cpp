#include "daemon/config/config.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/config/yaml.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::config_test {
namespace {

TEST(Configuration, ErrorsNameTheLineTheCauseAndTheRemedy) {
  const std::pair<std::string, const char*> cases[] = {
      {"poll_interval: 5", "has no unit; write a duration"},
      {"pol_interval: 5m", "did you mean \"poll_interval\""},
      {"listen: 0.0.0.0:9479", "set access_token"},
      {"listen: nowhere", "such as 127.0.0.1:9479"},
      {"channels: {a: {type: slak}}", "did you mean \"slack\""},
      {"channels: {a: {type: slack, url: {env: REGROUP_UNSET}}}",
       "REGROUP_UNSET, which is not set"},
      {"channels: {a: {type: slack, url: PLANTED}}", "not a web address"},
      {"    team_size: 3", "written twice"},
      {"\tmodules: 3", "use spaces"},
      {"    modules: many", "not a number"},
      {"    modules: 100001", "from 1 to 100000"},
      {"    start: 01.10.2026", "write the year first"},
      {"    costs: {fix_hours: .nan}", "not a number"},
      {"    costs: {fix_hours: -1}", "out of range"},
      {"    costs: {penalty_hours: 4}", "raise it"},
      {"    costs: 4", "keys and values"},
      {"    fault_growth: {scale: 20}", "scale and compounding"},
      {"    release_process: {min: 9h, likely: 5h, max: 2h}", "impossible"},
      {"    release_process: {phases: [{stretch: 2}]}", "from_release"},
      {"    calendar: {time_zone: Berlin}", "Europe/Berlin"},
      {"    calendar: {hours: 9-5}", "24-hour clock"},
      {"    notify: [nobody]", "is no channel"},
      {"    sources: [{type: github, repo: a/b, faults: true, token:PLANTED}]",
       "colon and a space"},
      {"    sources: [{type: github, repo: a/b}]", "neither releases nor faults"},
      {"    sources: [{type: file, path: a}, {type: file, path: b}]", "name of its own"},
      {"x-deep: " + std::string(40, '[') + std::string(40, ']'), "nested over 32"},
      {"x-deep: " + std::string(100'000, '['), "nested over 32"},
      {"x-a: [&a [x,x,x,x,x,x,x,x], &b [*a,*a,*a,*a,*a,*a,*a,*a], &c [*b,*b,*b,*b,*b,*b,*b,*b], &d "
       "[*c,*c,*c,*c,*c,*c,*c,*c], &e [*d,*d,*d,*d,*d,*d,*d,*d], [*e,*e,*e,*e,*e,*e,*e,*e]]",
       "aliases expand"}};
  for (const auto& [line, words] : cases) {
    Workspace work;
    work.write("regroup.yaml", "projects:\n  app:\n    team_size: 10\n" + line + "\n");
    const Printed printed = work.run({"check"});
    EXPECT_EQ(printed.status, 2) << line;
    EXPECT_THAT(printed.err,
                AllOf(HasSubstr("regroup.yaml:4: "), HasSubstr(words), Not(HasSubstr("PLANTED"))));
  }
}

TEST(Configuration, RefusesToRunAModelThatCanNeverAlert) {
  Workspace work;
  work.configure("team_size: 10, costs: {carry_hours_per_week: 0}");
  EXPECT_THAT(work.round().err, HasSubstr("waiting costs nothing"));
  work.configure(
      "team_size: 10, fault_growth: {scale: 1, compounding: 1}, release_process: {type: poisson, "
      "mean: 5h}");
  EXPECT_THAT(work.run({"check"}).err, HasSubstr("infinite"));
}

TEST(Configuration, TakesAnchorsPastedTextAndSecretsFromFiles) {
  const TempDir folder;
  folder.write("credentials/chat", "http://chat.test/x\r\n");
  const Config config = load_config(
      folder.write(
          "regroup.yaml",
          "\uFEFFx-usual: &usual {team_size: 3, decide: at_release}\r\nchannels: {a: {type: slack, "
          "url: {credential: chat}}}\r\n"
          "projects:\r\n\u00a0\u00a0app:\u00a0{<<: *usual, team_size: 5, start: “2026-01-01”}\r\n"),
      {.for_service = true});
  EXPECT_EQ(config.database, folder.path("regroup.db"));
  EXPECT_EQ(config.project("app").team_size, 5);
  EXPECT_FALSE(config.project("app").any_time);
  EXPECT_EQ(config.project("app").start, at_time("2026-01-01"));
}

TEST(Configuration, CarriesNothingByDefaultOnlyWhereFaultsCompound) {
  EXPECT_EQ(project_from("{team_size: 1, fault_growth: {scale: 1, compounding: 0.1}}")
                .costs.carry_per_hour,
            0);
  const Project office = project_from(
      "{team_size: 1, fault_growth: {per_week: 4}, calendar: {days: mon-fri, hours: 09:00-17:00}, "
      "release_process: {type: poisson, mean: 2d}}");
  EXPECT_DOUBLE_EQ(office.costs.carry_per_hour, 1.0 / 40);
  EXPECT_DOUBLE_EQ(office.growth->per_hour, 0.1);
  EXPECT_DOUBLE_EQ(office.process.gaps->mean(), 16);
}

// An example is a whole file, or the part under `channels`, a project, or its `sources`.
std::string whole_file_for(const std::string& example) {
  const auto indented = [&](const std::string& spaces) {
    return spaces + replace_all(example, "\n", "\n" + spaces) + "\n";
  };
  const std::string project = "projects:\n  app:\n    team_size: 1\n";
  if (("\n" + example).find("\nprojects:") != std::string::npos) return example;
  if (example.starts_with("channels:") || example.starts_with("listen:")) return example + project;
  return project + indented("    ");
}

TEST(Configuration, EveryExampleInTheDocsLoads) {
  const std::filesystem::path root = REGROUP_SOURCE_DIR;
  std::vector<std::filesystem::path> pages{std::filesystem::directory_iterator(root / "docs"), {}};
  pages.push_back(root / "README.md");
  int examples = 0;
  for (const std::filesystem::path& page : pages) {
    const std::string text = page.extension() == ".md" ? file_text(page) : "";
    std::string main_file;
    for (std::size_t at = text.find("```yaml\n"); at != std::string::npos;
         at = text.find("```yaml\n", at), ++examples) {
      at += 8;
      const std::string example = text.substr(at, text.find("```", at) - at);
      // An example that begins with "# teams/" is included by the one before it.
      if (example.starts_with("# regroup.yaml")) main_file = example;
      if (example == main_file) continue;
      const TempDir folder;
      const bool is_included = example.starts_with("# teams/");
      if (is_included) folder.write("teams/example.yaml", example);
      EXPECT_NO_THROW(static_cast<void>(load_config(
          folder.write("regroup.yaml", is_included ? main_file : whole_file_for(example)))))
          << page << "\n"
          << example;
    }
  }
  EXPECT_GT(examples, 20);
  EXPECT_THAT(load_config(root / "deploy/regroup.yaml", {.for_service = true}).projects, SizeIs(1));
}

}  // namespace
}  // namespace regroup::config_test
