#include <gmock/gmock.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/program.hpp"
#include "connectors/base/text.hpp"
#include "daemon/config/config.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::init_test {
namespace {

// The types of a registry, as it lists them when it refuses an unknown one.
template <typename Make>
Words registered_types(Make make) {
  try {
    make("{type: qqqqqqqqqqqq}");
  } catch (const InputError& error) {
    const std::string message = error.what();
    return split(message.substr(message.rfind(':') + 1), ',');
  }
  return {};
}

Printed run_init(Workspace& work, const std::string& options, const std::string& typed = "") {
  return work.run(split("init --team-size 8 " + replace_all(options, "DIR/", work.path("")), ' '),
                  typed);
}

std::string written(const Workspace& work) { return file_text(work.path("regroup.yaml")); }

// Runs check with the variables set that init told the user to set.
Printed check_as_told(Workspace& work, const Printed& init) {
  std::map<std::string, std::optional<std::string>> before;
  for (const std::string name : {"REGROUP_CHAT_URL", "SLACK_BOT_TOKEN", "MATTERMOST_TOKEN",
                                 "MATRIX_TOKEN", "SMTP_PASSWORD", "OWN_SECRET"}) {
    if (name != "OWN_SECRET" && init.said().find(name) == std::string::npos) continue;
    const char* value = std::getenv(name.c_str());
    before[name] = value == nullptr ? std::nullopt : std::optional<std::string>(value);
    setenv(name.c_str(), name.ends_with("URL") ? "https://chat.test/hooks/1" : "xoxb-1234", 1);
  }
  Printed checked = work.run({"check"});
  for (const auto& [name, value] : before) {
    if (value) {
      setenv(name.c_str(), value->c_str(), 1);
    } else {
      unsetenv(name.c_str());
    }
  }
  return checked;
}

TEST(Init, WritesAValidConfigurationForEachKindOfAddress) {
  for (const auto& [address, origin] :
       {std::pair{"https://github.com/acme/app/issues", "github https://api.github.com acme/app"},
        {"git@github.com:acme/app.git", "github https://api.github.com acme/app"},
        {"https://me:PLANTED@gitlab.example.org/a/b/app/-/issues",
         "gitlab https://gitlab.example.org a/b/app"},
        {"https://linear.app/acme/team/APP/active", "linear https://api.linear.app/graphql APP"},
        {"https://linear.app/acme/issue/APP-12/it-crashes",
         "linear https://api.linear.app/graphql APP"},
        {"git@bitbucket.org:acme/app.git", "bitbucket https://api.bitbucket.org/2.0 acme/app"},
        {"https://example.org/code/projects/PAY/repos/app/browse",
         "bitbucket https://example.org/code pay/app"},
        {"https://example.org/scm/pay/app.git", "bitbucket https://example.org pay/app"},
        {"https://example.org/users/ann/repos/app", "bitbucket https://example.org ~ann/app"},
        {"ssh://git@bitbucket.example.org:7999/pay/app.git",
         "bitbucket https://bitbucket.example.org pay/app"},
        {"codeberg.org/acme/app", "gitea https://codeberg.org acme/app"},
        {"https://acme.atlassian.net/browse/APP-12", "jira https://acme.atlassian.net app"},
        {"https://x.example.org/r/projects/app/issues", "redmine https://x.example.org/r app"},
        {"git@ssh.dev.azure.com:v3/acme/app/code", "azure_devops https://dev.azure.com/acme app"},
        {"https://example.org/gitea/acme/app/issues/7", "gitea https://example.org/gitea acme/app"},
        {"https://example.org/gitlab/acme/app", "gitlab https://example.org/gitlab acme/app"},
        {"http://ci.example.org:8080/job/app/job/main/",
         "jenkins http://ci.example.org:8080 app/main"}}) {
    Workspace work;
    EXPECT_THAT(work.run({"init", address, "--team-size", "8"}).said(),
                HasSubstr("check --connect"));
    const Project project =
        load_config(work.path("regroup.yaml"), {.for_service = true}).project("app");
    EXPECT_EQ(project.sources.at(0).origin, origin);
    EXPECT_LT(abs(work.now() - *project.start), std::chrono::days{1});
    EXPECT_THAT(file_text(work.path("regroup.yaml")), Not(HasSubstr("PLANTED")));
    EXPECT_THAT(work.run({"init", address, "--team-size", "9"}).err, HasSubstr("never overwrites"));
  }
}

TEST(Init, AsksOnATerminalAndOtherwiseNamesTheFlag) {
  Workspace work;
  EXPECT_THAT(work.run({"init", "https://code.example.org/acme/app"}).err, HasSubstr("--type"));
  EXPECT_THAT(work.run({"init", "https://github.com/acme/app"}).err, HasSubstr("--team-size"));
  EXPECT_EQ(work.run({"init", "https://code.example.org/acme/app"}, "gitea\n6\nslack\n").status, 0);
  const Config config = load_config(work.path("regroup.yaml"));
  EXPECT_EQ(config.project("app").team_size, 6);
  EXPECT_EQ(config.channels.at("team").type, "slack");
}

TEST(Init, WritesEveryTypeOfSourceSoThatItPassesCheck) {
  const std::multimap<std::string, std::string> ways{
      {"github", "https://code.test/acme/app --token-env OWN_SECRET"},
      {"gitlab", "https://code.test/acme/app --token-env OWN_SECRET"},
      {"gitea", "https://code.test/acme/app --token-env OWN_SECRET"},
      {"jira", "https://code.test/browse/APP --token-env OWN_SECRET --user me@example.org"},
      {"azure_devops", "https://code.test/acme/app --token-env OWN_SECRET"},
      {"linear", "https://code.test/acme/team/APP --token-env OWN_SECRET"},
      {"bitbucket", "https://code.test/projects/PAY/repos/app --token-env OWN_SECRET --user me"},
      {"redmine", "https://code.test/projects/app --token-env OWN_SECRET"},
      {"jenkins", "https://code.test/job/app --token-env OWN_SECRET"},
      {"jenkins", "https://code.test/job/app --token-env OWN_SECRET --user me"},
      {"buildbot", "https://code.test --token-env OWN_SECRET --user me"},
      {"git", "DIR/"},
      {"git", ""},
      {"push", "--token-env OWN_SECRET"},
      {"file", "DIR/history.csv"},
      {"file", "DIR/reports"}};
  const Words types = registered_types([](const char* yaml) { return source_from(yaml); });
  ASSERT_THAT(types, testing::Contains("github"));
  for (const std::string& type : types) {
    ASSERT_TRUE(ways.contains(type)) << "teach init, and this test, the source " << type;
    for (auto [way, end] = ways.equal_range(type); way != end; ++way) {
      Workspace work;
      const Printed init = run_init(work, "--project app --type " + type + " " + way->second);
      ASSERT_EQ(init.status, 0) << type << init.err;
      const Printed checked = check_as_told(work, init);
      ASSERT_EQ(checked.status, 0) << checked.err << written(work);
      EXPECT_EQ(load_config(work.path("regroup.yaml")).project("app").sources.at(0).type, type);
    }
  }
}

TEST(Init, WritesEveryTypeOfChannelByOptionsAndByQuestionsSoThatItPassesCheck) {
  struct Way {
    std::string options;
    std::string typed;
    std::string keys;
  };
  const Way webhook{"", "\n", "    url: {env: REGROUP_CHAT_URL}\nprojects:"};
  const std::string mail =
      "--chat-url smtp://mail.test:587 --mail-from r@mail.test --mail-to a@mail.test,b@mail.test";
  const std::string typed_mail = "smtp://mail.test:587\nr@mail.test\na@mail.test, b@mail.test\n";
  const std::multimap<std::string, Way> ways{
      {"console", {"", "", "type: console"}},
      {"slack", webhook},
      {"mattermost", webhook},
      {"teams", webhook},
      {"discord", webhook},
      {"google_chat", webhook},
      {"webhook", webhook},
      {"slack",
       {"--chat-channel C0123ABCD", "C0123ABCD\n",
        "channel: C0123ABCD\n    token: {env: SLACK_BOT_TOKEN}"}},
      {"mattermost",
       {"--chat-url https://chat.test --chat-channel 4xp9fdt77pncbef59f4k1qe83o",
        "4xp9fdt77pncbef59f4k1qe83o\nhttps://chat.test\n", "token: {env: MATTERMOST_TOKEN}"}},
      {"matrix",
       {"--chat-url https://chat.test --chat-channel !abc:chat.test",
        "https://chat.test\n!abc:chat.test\n", "room: \"!abc:chat.test\""}},
      {"email", {mail, typed_mail + "\n", "to: [\"a@mail.test\", \"b@mail.test\"]\nprojects:"}},
      {"email",
       {mail + " --mail-user me", typed_mail + "me\n",
        "user: me\n    password: {env: SMTP_PASSWORD}"}}};
  const Words types = registered_types([](const char* yaml) { return channel_from(yaml); });
  ASSERT_THAT(types, testing::Contains("slack"));
  for (const std::string& type : types) {
    ASSERT_TRUE(ways.contains(type)) << "teach init, and this test, the channel " << type;
    for (auto [way, end] = ways.equal_range(type); way != end; ++way) {
      Workspace work;
      const Printed init =
          run_init(work, "/history.csv --chat " + type + " " + way->second.options);
      ASSERT_EQ(init.status, 0) << type << init.err;
      const Printed checked = check_as_told(work, init);
      ASSERT_EQ(checked.status, 0) << checked.err << written(work);
      EXPECT_EQ(load_config(work.path("regroup.yaml")).channels.at("team").type, type);
      EXPECT_THAT(written(work), HasSubstr(way->second.keys));
      Workspace asked;
      ASSERT_EQ(run_init(asked, "/history.csv", type + "\n" + way->second.typed).status, 0) << type;
      EXPECT_EQ(written(asked), written(work));
    }
  }
}

TEST(Init, AsksNothingWhereTheOptionsSuffice) {
  Workspace work;
  EXPECT_EQ(
      run_init(work, "DIR/h.csv --chat slack --chat-secret-env HOOK --sprints none", "C0123ABCD\n")
          .err,
      "");
  EXPECT_THAT(written(work), HasSubstr("type: slack\n    url: {env: HOOK}\n"));
}

TEST(Init, TellsWhatALocalPathHolds) {
  for (const auto& [place, origin] : {std::pair{"DIR/app.git/", "git DIR/app.git"},
                                      {"file://DIR/app.git", "git DIR/app.git"},
                                      {"DIR/old/history.csv", "file DIR/old/history.csv"},
                                      {"DIR/old", "file DIR/old/*.csv"},
                                      {"DIR/reports", "file DIR/reports/**/*.xml"},
                                      {"DIR/later/*.trx", "file DIR/later/*.trx"}}) {
    Workspace work;
    ASSERT_EQ(run_program({"git", "init", "--bare", work.path("app.git")}, Seconds{30}).status, 0);
    std::filesystem::create_directories(work.path("old"));
    std::filesystem::create_directories(work.path("reports/unit"));
    work.write("old/history.csv", "kind,id,at\n");
    work.write("reports/unit/a.xml", "<testsuite/>");
    ASSERT_EQ(run_init(work, place).status, 0) << place;
    const Config config = load_config(work.path("regroup.yaml"), {.for_service = true});
    EXPECT_EQ(config.projects.at(0).sources.at(0).origin,
              replace_all(origin, "DIR/", work.path("")));
    EXPECT_EQ(config.projects.at(0).name, std::string(origin).starts_with("git") ? "app" : "main");
  }
}

TEST(Init, RefusesWrongOptionsWithoutWritingOrQuotingASecret) {
  for (const auto& [options, advice] :
       {std::pair{"DIR/absent", "no such file or folder"},
        {"DIR/", "one of: git, file"},
        {"DIR/absent --type git", "is no folder"},
        {"--type file", "needs a path"},
        {"https://me:PLANTED@code.test/a/b --type git", "not an address"},
        {"h.csv --token-env TOKEN", "takes no token"},
        {"h.csv --user me", "--user is only for"},
        {"h.csv --chat slack --chat-url https://chat.test/PLANTED", "REGROUP_CHAT_URL"},
        {"h.csv --chat slack --chat-channel xoxb-PLANTED", "takes an id"},
        {"h.csv --chat slack --chat-secret-env xoxb-PLANTED", "name of a variable"},
        {"h.csv --chat teams --chat-channel C1", "does not apply"},
        {"h.csv --chat-secret-env HOOK", "add --chat"},
        {"h.csv --chat mattermost --chat-url https://chat.test/hooks/PLANTED", "webhook's path"},
        {"h.csv --chat mattermost --chat-url https://chat.test", "needs --chat-channel"},
        {"h.csv --chat matrix", "needs --chat-url"},
        {"h.csv --chat matrix --chat-url https://chat.test --chat-channel #dev",
         "--chat-channel \"#dev\" is not a room id"},
        {"h.csv --chat email --chat-url smtp://me:PLANTED@mail.test", "without a login"},
        {"h.csv --chat email --chat-url https://mail.test", "smtp://"},
        {"h.csv --chat email --chat-url smtp://mail.test --mail-from r@mail.test --mail-to team",
         "--mail-to \"team\" is not one mail address"}}) {
    Workspace work;
    const Printed printed = run_init(work, options);
    EXPECT_EQ(printed.status, 2) << options;
    EXPECT_THAT(printed.said(), AllOf(HasSubstr(advice), Not(HasSubstr("PLANTED"))));
    EXPECT_FALSE(std::filesystem::exists(work.path("regroup.yaml"))) << options;
  }
}

TEST(Init, AsksAboutSprintsAndRecommendsWorkingHoursAndADigest) {
  Workspace given;
  ASSERT_EQ(run_init(given, "/h.csv --sprints 2w --planning 2026-03-04T10:00").status, 0);
  const Project project = load_config(given.path("regroup.yaml")).projects.front();
  EXPECT_EQ(project.sprints.value().every, std::chrono::weeks{2});
  EXPECT_TRUE(project.alerts.working_hours_only && project.alerts.digest);
  Workspace asked;
  ASSERT_EQ(run_init(asked, "/h.csv --chat console", "2 weeks\n2026-03-04T10:00\n").status, 0);
  EXPECT_EQ(written(asked), written(given));
  for (const auto& [options, remedy] : {std::pair{"--sprints 2w", "--planning 2026-01-05"},
                                        {"--planning 2026-03-04", "add --sprints 2w"},
                                        {"--sprints 10d --planning 2026-03-04", "whole weeks"},
                                        {"--sprints 2w --planning 4.3.2026", "year first"}}) {
    Workspace work;
    EXPECT_THAT(run_init(work, std::string("/h.csv ") + options).err, HasSubstr(remedy));
  }
}

}  // namespace
}  // namespace regroup::init_test
