#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/program.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "tests/support/fake_tracker.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::try_test {
namespace {

using std::chrono::days;
using std::chrono::hours;

// A fault each day up to `end`. Every other fault is closed after two days; the rest stay open.
std::string daily_faults(Instant end, int count) {
  std::string rows = "kind,id,at,closed_at\n";
  for (int i = 0; i < count; ++i) {
    const Instant at = end - days{count - i + 2};
    rows += fmt::format("fault,F{},{},{}\n", i, format_time(at),
                        i % 2 == 0 ? format_time(at + days{2}) : "");
  }
  return rows;
}

// Runs the printed commands, as a shell would split them.
void run_next(Workspace& work, const JsonView& answer) {
  for (const std::string& command : answer["next"].texts()) {
    Words words =
        split(run_program({"sh", "-c", "printf '%s\\n' " + command}, Seconds{10}).out, '\n');
    ASSERT_EQ(words.front(), "regroup");
    words.erase(words.begin());
    ASSERT_EQ(words.back(), work.path("regroup.yaml"));
    words.resize(words.size() - 2);  // The workspace adds --config itself.
    const Printed printed = work.run(words);
    ASSERT_EQ(printed.status, 0) << command << "\n" << printed.err;
  }
}

long long open_in_status(Workspace& work, const std::string& project) {
  const JsonView status = work.json({"status", project});
  return status["faults"].integer().value() + status["backlog"].integer().value();
}

class Variable {
 public:
  Variable(const char* name, const char* value) : name_(name) {
    if (const char* before = std::getenv(name)) before_ = before;
    setenv(name, value, 1);
  }
  Variable(const Variable&) = delete;
  Variable& operator=(const Variable&) = delete;
  ~Variable() { before_ ? setenv(name_, before_->c_str(), 1) : unsetenv(name_); }

 private:
  const char* name_;
  std::optional<std::string> before_;
};

// A public repository, in which one of every five numbers is a bug, and a quarter of the bugs are
// open. The first 100 bugs are five years old. It allows `limit` requests.
struct FakeGitHub {
  static constexpr const char* address = "http://github.test/acme/app";

  explicit FakeGitHub(Workspace& work, int bugs = 2000) {
    for (int number = 1; number <= 5 * bugs; ++number) {
      const Instant at = work.now() - (number <= 500 ? days{1825} : days{3}) -
                         std::chrono::minutes{100} * (5 * bugs - number);
      const bool open = number % 20 == 0;
      issues.push_back({number, at, open ? at : at + days{2}, open, number % 5 == 0});
    }
    std::stable_sort(issues.begin(), issues.end(),
                     [](const Issue& a, const Issue& b) { return a.updated < b.updated; });
    work.network.handler = [this](const HttpRequest& request) { return answer(request.url); };
  }

  struct Issue {
    int number;
    Instant created;
    Instant updated;
    bool open;
    bool bug;
  };

  HttpResponse answer(const std::string& url) {
    decltype(HttpResponse::headers) headers{
        {"x-ratelimit-remaining", std::to_string(std::max(limit - ++asked, 0))},
        {"x-ratelimit-reset", "1800"}};
    if (!announces_limit) headers.clear();
    if (asked > limit)
      return answer_with(R"({"message": "API rate limit exceeded"})", 403, headers);
    const std::string path = Url::parse(url).value().path;
    if (path.ends_with("/labels"))
      return answer_with(
          dump_json(Json::array({{{"id", 1}, {"name", label}}, {{"id", 2}, {"name", "idea"}}})),
          200, headers);
    EXPECT_THAT(path, testing::EndsWith("/issues"));
    const std::string state = query_value(url, "state");
    const std::string wanted_label = query_value(url, "labels");
    const bool by_type = has_types && !query_value(url, "type").empty();
    const Instant since = parse_time(query_value(url, "since")).value_or(Instant{});
    const long long page = parse_integer(query_value(url, "page")).value_or(1);
    Json list = Json::array();
    long long found = 0;
    for (const Issue& issue : issues) {
      const bool labelled = issue.bug && has_labels;
      if (issue.updated < since || (state != "all" && issue.open != (state == "open")) ||
          (!wanted_label.empty() && !(labelled && wanted_label == label)) ||
          (by_type && !issue.bug) || found++ / 100 != page - 1)
        continue;
      list.push_back(
          {{"number", issue.number},
           {"state", issue.open ? "open" : "closed"},
           {"created_at", issue.created},
           {"updated_at", issue.updated},
           {"closed_at", issue.open ? Json() : Json(issue.updated)},
           {"labels", labelled ? Json::array({{{"id", 1}, {"name", label}}}) : Json::array()},
           {"type", issue.bug && has_types ? Json{{"id", 1}, {"name", "Bug"}} : Json()}});
    }
    if (found > 100 * page) {
      const std::string first = replace_query_value(url, "page", "");
      headers.insert({"link", fmt::format("<{}&page={}>; rel=\"next\"", first, page + 1)});
    }
    return answer_with(dump_json(list), 200, headers);
  }

  Variable no_token{"GITHUB_TOKEN", ""};
  std::vector<Issue> issues;
  std::string label = "kind/bug";
  bool has_labels = true;
  bool has_types = false;  // Without types, it ignores that parameter.
  bool announces_limit = true;
  int limit = 60;
  int asked = 0;
};

TEST(Try, AnswersOnOneScreenAndLeavesNothing) {
  Workspace work;
  const std::string file = work.write("bugs.csv", daily_faults(work.now(), 400));
  work.write("regroup.yaml", "not: [a configuration");
  const Printed printed = work.run({"try", file});
  ASSERT_EQ(printed.status, 0) << printed.err;
  EXPECT_THAT(printed.said(),
              AllOf(HasSubstr("bugs.csv: 400 faults from Jan 2025 to Feb 2026. 200 are open. About "
                              "7 come each week, and 50% of"),
                    HasSubstr("For a team of 8, regroup would call a stop at about"),
                    HasSubstr("what really happened"), HasSubstr("^ is a stop"),
                    HasSubstr("The team of 8 is a default"), HasSubstr("crew on rotation")));
  EXPECT_LE(std::count(printed.out.begin(), printed.out.end(), '\n'), 32);
  Words lines = split(printed.out, '\n');
  EXPECT_THAT(lines.back(), testing::StartsWith("Next: regroup init " + file + " --team-size 8"));
  lines.pop_back();
  for (const std::string& line : lines) EXPECT_LE(display_width(line), 100U) << line;
  EXPECT_THAT(work.network.requests, IsEmpty());
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(work.path("")), {}), 2);
  EXPECT_THAT(work.run({"try", file, "--team-size", "8"}).out, Not(HasSubstr("is a default")));
}

TEST(Try, QuotesTheCallsThatThePrintedSetupReplays) {
  Workspace work;
  const Instant end = work.now() - days{1000};  // An old file's silence must not sink the figures.
  const std::string file = work.write("it's old.csv", daily_faults(end, 800));
  const JsonView answer = work.json({"try", file, "--team-size", "5", "--project", "app"});
  EXPECT_EQ(answer["from"].time(), answer["to"].time().value() - days{730});
  run_next(work, answer);
  ASSERT_EQ(work.round().status, 0);
  EXPECT_EQ(open_in_status(work, "app"), answer["open_faults"].integer());
  const JsonView replayed = work.json({"replay", "app", "--from", answer["from"].text()});
  EXPECT_EQ(answer["coordinations"].texts(), replayed["coordinations"].texts());

  const Json figures = Json::parse(work.run({"try", file, "--team-size", "5", "--json"}).out);
  // 3.5 faults a week stay open, and a stop costs 20 hours: √(2 · 20 · 3.5) ≈ 12, every 3.4 weeks.
  EXPECT_NEAR(figures["threshold"].get<double>(), 12, 2);
  EXPECT_NEAR(figures["every_weeks"].get<double>(), 3.4, 0.6);
  EXPECT_NEAR(figures["effort_days"].get<double>(), (20 + 4 * 12) / 5.0 / 8, 0.25);
  EXPECT_NEAR(figures["faults_per_week"].get<double>(), 7, 0.1);
}

TEST(Try, TakesPricesSprintsAndAPage) {
  Workspace work;
  const std::string file = work.write("bugs.csv", daily_faults(work.now(), 200));
  const auto calls = [&](Words more) {
    more.insert(more.begin(), {"try", file, "--time-zone", "UTC"});
    return work.json(more)["coordinations"].items();
  };
  EXPECT_LT(calls({"--set", "costs.switch_hours=16"}).size(), calls({}).size());
  const auto planned = calls({"--sprints", "2w", "--planning", "2026-01-05T10:00"});
  ASSERT_THAT(planned, Not(IsEmpty()));
  for (const JsonView& call : planned)
    EXPECT_EQ((call.time().value() - at_time("2026-01-05T10:00:00Z")) % days{14}, hours{0});
  calls({"--output", work.path("page.html")});
  EXPECT_THAT(file_text(work.path("page.html")), testing::StartsWith("<!DOCTYPE"));
  EXPECT_THAT(work.run({"try", file, "--output", file}).err, HasSubstr("is no report"));
  EXPECT_THAT(work.run({"try", file, "--set", "costs.swich_hours=1"}).err,
              AllOf(HasSubstr("--set"), HasSubstr("switch_hours")));
}

TEST(Try, GivesCountsAndNullsForTooLittle) {
  Workspace work;
  const std::string file = work.write("few.csv", daily_faults(work.now(), 4));
  const JsonView answer = work.json({"try", file});
  EXPECT_EQ(answer["open_faults"].integer(), 2);
  for (const char* unknown : {"threshold", "every_weeks", "effort_days", "faults_per_week"})
    EXPECT_FALSE(answer[unknown].present()) << unknown;
  EXPECT_THAT(work.run({"try", file}).said(), HasSubstr("needs at least 10 faults, and has 4"));
  EXPECT_EQ(work.run({"try", work.path("absent.csv")}).status, 2);
}

TEST(Try, TakesNoThresholdFromYearsOfSilence) {
  Workspace work;
  const std::string file =
      work.write("quiet.csv", daily_faults(work.now() - days{900}, 100) + "release,R1," +
                                  format_time(work.now()) + ",\n");
  const JsonView answer = work.json({"try", file});
  EXPECT_EQ(answer["open_faults"].integer(), 50);
  EXPECT_FALSE(answer["threshold"].present());
  EXPECT_THAT(answer["missing"].text(), HasSubstr("No fault was opened in the last two years"));
}

TEST(Try, SaysThatACloneNeedsATracker) {
  Workspace work;
  std::filesystem::create_directories(work.path("app/.git"));
  EXPECT_THAT(work.run({"try", work.path("app")}).said(), HasSubstr("also needs a tracker"));
  EXPECT_FALSE(work.json({"try", work.path("app")})["open_faults"].present());
}

TEST(Try, PrintsOneInitLineForAnExportThatNeedsOptions) {
  Workspace work;
  const std::string file =
      work.write("export.csv",
                 "Nr,Sort,Made,Ended\n1,Oh no,01/02/2026,\n2,Wish,03/02/2026,\n"
                 "3,Oh no,04/02/2026,05/02/2026\n");
  const JsonView answer =
      work.json({"try", file, "--columns", "id=Nr,type=Sort,created=Made,closed=Ended",
                 "--bug-types", "Oh no", "--date-order", "dmy"});
  EXPECT_EQ(answer["open_faults"].integer(), 1);
  ASSERT_THAT(answer["next"].texts(), SizeIs(1));
  run_next(work, answer);
  EXPECT_EQ(work.round().status, 0);
  EXPECT_EQ(open_in_status(work, "main"), 1);
}

TEST(Try, PassesTheChatOnAndSendsNothing) {
  Workspace work;
  const std::string file = work.write("bugs.csv", daily_faults(work.now(), 60));
  EXPECT_THAT(work.run({"try", file, "--chat", "slack", "--chat-channel", "C1"}).out,
              HasSubstr("--chat slack --chat-channel C1"));
  const Printed refused =
      work.run({"try", file, "--chat", "slack", "--chat-url", "https://chat.test/hooks/SECRET"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.said(), Not(HasSubstr("SECRET")));
  EXPECT_THAT(work.network.requests, IsEmpty());
}

TEST(Try, FitsGitHubsLimitWithoutAToken) {
  struct Case {
    const char* name;
    bool labels;
    bool types;
    int requests;  // The labels, a sample of the type, and 20 or 21 pages for each of the two.
  };
  for (const Case& c :
       {Case{"labels", true, false, 22}, {"types", false, true, 24}, {"both", true, true, 42}}) {
    SCOPED_TRACE(c.name);
    Workspace work;
    FakeGitHub github(work);
    github.has_labels = c.labels;
    github.has_types = c.types;
    const JsonView answer = work.json({"try", FakeGitHub::address, "--team-size", "30"});
    EXPECT_EQ(answer["open_faults"].integer(), 500);  // 25 of them are five years old.
    EXPECT_EQ(answer["faults"].integer(), 1900);
    EXPECT_EQ(github.asked, c.requests);
    for (const HttpRequest& request : work.network.requests) EXPECT_EQ(request.method, "GET");
  }
}

TEST(Try, GivesNoFiguresAtARateLimit) {
  for (const bool announced : {true, false}) {
    Workspace work;
    FakeGitHub github(work, 400);
    github.limit = 4;
    github.announces_limit = announced;
    const Printed printed =
        work.run({"try", FakeGitHub::address, "--output", work.path("page.html")});
    EXPECT_EQ(printed.status, 1);
    EXPECT_EQ(printed.out, "");
    EXPECT_THAT(printed.err, AllOf(HasSubstr("rate limit"), HasSubstr("GITHUB_TOKEN")));
    EXPECT_EQ(github.asked, announced ? 4 : 5);
    EXPECT_TRUE(std::filesystem::is_empty(work.path("")));
  }
}

TEST(Try, FindsTheTokenAndShowsNoSecret) {
  Workspace work;
  const FakeGitHub github(work, 120);
  const Variable token("GITHUB_TOKEN", "SECRET-1");
  const Printed printed =
      work.run({"try", "http://me:SECRET-2@github.test/acme/app?key=SECRET-3"}, "at a terminal");
  EXPECT_THAT(printed.out, HasSubstr("Next: regroup init 'http://github.test/acme/app' "));
  EXPECT_THAT(printed.err, HasSubstr("github: syncing, 30 faults read"));
  EXPECT_THAT(printed.said(), Not(HasSubstr("SECRET")));
  EXPECT_THAT(work.network.requests.at(0).headers,
              testing::Contains(testing::Pair("Authorization", "Bearer SECRET-1")));
  EXPECT_THAT(work.run({"try", FakeGitHub::address, "--token-env", "REGROUP_NO_SUCH_TOKEN"}).err,
              HasSubstr("REGROUP_NO_SUCH_TOKEN is not set"));
}

TEST(Try, TakesAnotherLabelAndSoDoesInit) {
  Workspace work;
  FakeGitHub github(work, 120);
  github.label = "it broke";
  EXPECT_THAT(work.run({"try", FakeGitHub::address}).said(), HasSubstr("name it with --bug-types"));
  const JsonView answer = work.json({"try", FakeGitHub::address, "--bug-types", "it broke"});
  EXPECT_EQ(answer["open_faults"].integer(), 30);
  run_next(work, answer);
  EXPECT_THAT(file_text(work.path("regroup.yaml")), HasSubstr("faults: {labels: [\"it broke\"]"));
}

TEST(Try, CountsOldOpenFaultsOnEveryTracker) {
  for (const std::string& dialect : FakeTracker::issue_dialects()) {
    SCOPED_TRACE(dialect);
    Workspace work;
    FakeTracker tracker(dialect);
    tracker.add(3, work.now() - days{2000});
    tracker.add(tracker.many(), work.now() - days{20});
    tracker.items[4].closed = true;
    tracker.items[5].bug = false;
    work.network.handler = [&](const HttpRequest& request) { return tracker.answer(request); };
    const Variable token("TRIED_TOKEN", FakeTracker::token);
    const std::string type = dialect.starts_with("jira") ? "jira" : dialect;
    const std::string path = type.starts_with("git")  ? "acme/app"
                             : type == "linear"       ? "acme/team/APP"
                             : type == "azure_devops" ? "app"
                                                      : "projects/app";
    const JsonView answer = work.json(
        {"try", "http://tracker.test/" + path, "--type", type, "--token-env", "TRIED_TOKEN"});
    EXPECT_EQ(answer["open_faults"].integer(), tracker.many() + 1);
    const std::string narrowing = type == "jira"                         ? "issuetype in (1)"
                                  : type == "redmine"                    ? "tracker_id=1"
                                  : type == "github" || type == "gitlab" ? "labels=Bug"
                                                                         : "";
    EXPECT_THAT(url_decode(work.network.requests.back().url), HasSubstr(narrowing));
  }
}

TEST(RunOnce, ShowsItsProgressOnATerminalOnly) {
  for (const bool terminal : {true, false}) {
    Workspace work;
    FakeTracker tracker("gitea");
    tracker.add(tracker.many(), work.now() - days{20});
    work.network.handler = [&](const HttpRequest& request) { return tracker.answer(request); };
    work.configure("team_size: 8, notify: [], sources: [" + tracker.settings() + "]");
    const Printed printed = work.run({"run", "--once"}, terminal ? "typed" : "");
    EXPECT_EQ(printed.err.find("syncing, 5 events read") != std::string::npos, terminal);
  }
}

}  // namespace
}  // namespace regroup::try_test
