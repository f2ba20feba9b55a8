// What every HTTP source must do, whatever its server does.
#include <algorithm>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "daemon/store/database.hpp"
#include "tests/support/fake_tracker.hpp"
#include "tests/support/source_driver.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::conformance_test {
namespace {

using namespace std::chrono_literals;

class Conformance : public testing::TestWithParam<std::string>, public Workspace {
 protected:
  Conformance() {
    configure("team_size: 10, start: 2026-01-01, fault_growth: {per_week: 1e6}, sources: [" +
              tracker.settings() + "]");
    tracker.add(many, now() - 1h);
    behave();
  }

  void behave() {
    network.handler = [this](const HttpRequest& request) { return tracker.answer(request); };
  }
  long long count() {
    return status()[tracker.serves_releases() ? "releases" : "faults"].integer().value_or(-1);
  }
  Printed poll(Seconds after = 5min) {
    pass(after);
    return round();
  }

  FakeTracker tracker{GetParam()};
  const int many = tracker.many();
};

TEST_P(Conformance, ReadsEveryPageAndCountsRepeatsOnce) {
  EXPECT_EQ(count(), -1);
  for (int i = 0; i < 3; ++i) {
    ASSERT_EQ(poll().status, 0);
    EXPECT_EQ(count(), many);
  }
  EXPECT_THAT(json({"history", "app"}).items(), SizeIs(1));
  tracker.add(2, now());
  poll();
  EXPECT_EQ(count(), many + 2);
  EXPECT_THAT(run({"check", "--connect"}).said(), HasSubstr("source tracker works"));
}

TEST_P(Conformance, LosesNothingToAnEditDuringPaging) {
  std::size_t edited = 0;
  network.handler = [&](const HttpRequest& request) {
    HttpResponse response = tracker.answer(request);
    if (edited < (tracker.serves_releases() ? 2 : 3))
      tracker.serves_releases() ? tracker.add(1, now())
                                : void(tracker.items[edited].updated = now());
    ++edited;
    return response;
  };
  poll();
  if (tracker.serves_releases()) poll();
  EXPECT_EQ(count(), std::ssize(tracker.items));
}

TEST_P(Conformance, KeepsItsCountAndItsTokenWhenTheServerMisbehaves) {
  const std::string echo = std::string(R"({"message": "bad token )") + FakeTracker::token + "\"}";
  const std::tuple<const char*, FakeAnswer> cases[] = {
      {"token is missing, wrong or expired", answer_with(echo, 401)},
      {"rate limit", answer_with("Retry later", 429, {{"retry-after", "120"}})},
      {"HTTP 500", answer_with(echo, 500)},
      {"web page", answer_with("<html>Sign in</html>")},
      {"web page", answer_with(" <!DOCTYPE html>", 200, {{"content-type", "application/json"}})},
      {"JSON", answer_with(R"([{"number": 1, "tit)")},
      {"expected list", answer_with(R"({"unexpected": true})")},
      {"HTTP 404", answer_with("{}", 404)},
      {"elsewhere.test", answer_with("", 302, {{"location", "http://elsewhere.test/login"}})},
      {"circle", answer_with("", 302, {{"location", "/again"}})},
      {"timed out", tl::unexpected(TransportError{"timed out"})}};
  poll();
  std::string said;
  for (const auto& [words, answer] : cases) {
    network.handler = [reply = answer](const HttpRequest&) { return reply; };
    const Printed failed = poll();
    EXPECT_EQ(failed.status, 1);
    EXPECT_THAT(failed.err, HasSubstr(words));
    EXPECT_EQ(count(), many) << words;
    EXPECT_TRUE(status()["stale"].is_true());
    said += failed.said() + run({"status"}).said() + file_text(path("regroup.db"));
  }
  EXPECT_THAT(said, Not(HasSubstr(FakeTracker::token)));
  for (const HttpRequest& request : network.requests)
    EXPECT_THAT(request.url, AllOf(testing::StartsWith("http://tracker.test/"),
                                   Not(HasSubstr(FakeTracker::token))));
  behave();
  EXPECT_EQ(poll().status, 0);
  EXPECT_FALSE(status()["stale"].is_true());
}

TEST_P(Conformance, EndsAPagingLoop) {
  for (FakeTracker::Item& item : tracker.items) item.created = item.updated = now();
  std::optional<HttpResponse> first_page;
  network.handler = [&](const HttpRequest& request) {
    HttpResponse response = tracker.answer(request);
    const bool is_list =
        response.body.size() > 400 && request.url.find("batch") == std::string::npos;
    if (!is_list) return response;
    if (!first_page) first_page = response;
    return *first_page;
  };
  const Printed printed = poll();
  EXPECT_LT(network.requests.size(), 20);
  EXPECT_THAT(printed.err, HasSubstr("circle"));
}

TEST_P(Conformance, ResumesAnInterruptedFirstSync) {
  network.handler = [&](const HttpRequest& request) {
    const std::size_t allowed = GetParam() == "azure_devops"  ? 3
                                : GetParam().starts_with('j') ? 2
                                                              : 1;
    return network.requests.size() > allowed ? answer_with("", 502) : tracker.answer(request);
  };
  EXPECT_EQ(poll().status, 1);
  EXPECT_GT(count(), 0);
  EXPECT_LT(count(), many);
  EXPECT_THAT(json({"history", "app"}).items(), IsEmpty());
  behave();
  poll();
  EXPECT_EQ(count(), many);
}

TEST_P(Conformance, PausesForARateLimitAndGoesOn) {
  network.handler = [](const HttpRequest&) {
    return answer_with("", 429, {{"retry-after", "3600"}});
  };
  poll();
  behave();
  poll(59min);
  EXPECT_THAT(network.requests, SizeIs(1));
  poll(1min);
  EXPECT_EQ(count(), many);
}

INSTANTIATE_TEST_SUITE_P(Sources, Conformance, testing::ValuesIn(FakeTracker::dialects()),
                         [](const auto& test) { return test.param; });

class TrackerConformance : public Conformance {
 protected:
  std::string stored_priority() { return stored("SELECT priority FROM events WHERE key = '1'"); }
  Words stored_labels() { return split(stored("SELECT labels FROM events WHERE key = '1'"), '\n'); }
  std::string stored(const char* sql) {
    return Database(path("regroup.db")).value<std::string>(sql);
  }
};

TEST_P(TrackerConformance, StoresAChangeOfPriorityOrLabelsAtTheNextPoll) {
  tracker.items.resize(1);
  ASSERT_EQ(poll().status, 0);
  const auto change = [&](const std::string& priority, const std::string& label, int rank) {
    pass(1min);
    FakeTracker::Item& item = tracker.items[0];
    item.priority = priority;
    item.label = label;
    item.rank = rank;
    item.updated = now();
    ASSERT_EQ(poll().status, 0);
    Words labels;
    if (GetParam().starts_with("git") || GetParam() == "linear") labels.emplace_back("Bug");
    if (GetParam() == "azure_devops" && rank != 0) labels.push_back("P" + std::to_string(rank));
    if (GetParam() != "redmine" && !label.empty()) labels.push_back(label);
    EXPECT_EQ(stored_priority(), GetParam() == "gitea" ? "" : priority);
    EXPECT_EQ(stored_labels(), labels);
  };
  change("High", "crash", 1);
  change("Low", "crash", 1);
  change("Low", "typo", 4);
  change("", "", 0);
}

TEST_P(TrackerConformance, FollowsAnAssignee) {
  tracker.items.resize(1);
  for (const std::string name : {"", "Ann", "Bo", ""}) {
    tracker.items[0].assignee = name;
    tracker.items[0].updated = now();
    ASSERT_EQ(poll().status, 0);
    EXPECT_EQ(json({"faults", "app"}).items().at(0)["assignee"].text(), name);
  }
}

TEST_P(TrackerConformance, TakesOnlyALabelThatPlainlyDismissesForAReason) {
  if (GetParam() == "redmine") GTEST_SKIP() << "No labels.";
  tracker.items.resize(1);
  tracker.items[0].closed = true;
  const auto closure_with = [&](const char* label, const char* faults = "true") {
    tracker.items[0].label = label;
    SourceDriver source(tracker.settings(faults));
    source.network.handler = network.handler;
    EXPECT_EQ(source.poll(), "");
    return source.faults().at(0).closure;
  };
  for (const char* label : {"Hold", "Needs more info", "inactive", "status/later", "Incomplete"})
    EXPECT_EQ(closure_with(label), Closure::fixed) << label;
  for (const char* label : {"wontfix", "Reviewed/Won't Fix", "not-planned"})
    EXPECT_EQ(closure_with(label), Closure::declined) << label;
  for (const char* label : {"Invalid", "resolution::duplicate", "closed: works as intended"})
    EXPECT_EQ(closure_with(label), Closure::invalid) << label;
  EXPECT_EQ(closure_with("Hold", "true, closed_as: {declined: [hold]}"), Closure::declined);
}

TEST_P(TrackerConformance, FollowsClosingReopeningRelabellingAndDeletion) {
  poll();
  const auto change = [&](const std::function<void(FakeTracker::Item&)>& edit, int expected) {
    pass(1min);
    edit(tracker.items[3]);
    tracker.items[3].updated = now();
    ASSERT_EQ(poll().status, 0);
    EXPECT_EQ(count(), expected);
  };
  change([](auto& item) { item.closed = true; }, many - 1);
  change([](auto& item) { item.closed = false; }, many);
  change([](auto& item) { item.bug = false; }, many - 1);
  change([](auto& item) { item.bug = true; }, many);
  tracker.items.erase(tracker.items.begin());
  poll();
  EXPECT_EQ(count(), many - 1);

  network.requests.clear();
  poll();
  for (const HttpRequest& request : network.requests)
    EXPECT_THAT(request.url, Not(testing::ContainsRegex("issues?/1($|\\?)|issue_id=1")));
}

TEST_P(TrackerConformance, LowersNoCountInAHalfFinishedPoll) {
  poll();
  pass(1h);
  for (FakeTracker::Item& item : tracker.items) item = {item.number, item.created, now(), true};
  bool served_closings = false;
  network.handler = [&](const HttpRequest& request) {
    if (served_closings) return answer_with("", 500);
    HttpResponse response = tracker.answer(request);
    served_closings = response.body.size() > 400 &&
                      request.body.find("IN (") == std::string::npos &&
                      request.url.find("wiql") == std::string::npos;
    return response;
  };
  EXPECT_EQ(poll().status, 1);
  EXPECT_EQ(count(), many);
  behave();
  poll();
  EXPECT_EQ(count(), 0);
}

TEST_P(TrackerConformance, TakesOldOpenFaultsButNotOldClosedOnes) {
  tracker.add(2, now() - std::chrono::days{800});
  tracker.items.back().closed = true;
  poll();
  EXPECT_EQ(status()["backlog"].integer(), 1);
  EXPECT_THAT(run({"export", "app"}).out, Not(HasSubstr("Item " + std::to_string(many + 2))));
}

TEST_P(TrackerConformance, FollowsARenamedLabelOrTypeOrElseNamesIt) {
  poll();
  tracker.site.bug_name = "Defect";
  tracker.add(1, now());
  const Printed printed = poll();
  if (GetParam() == "azure_devops") {  // Its types have no ids.
    EXPECT_THAT(printed.err, HasSubstr("the type \"Bug\" was renamed or deleted"));
    EXPECT_EQ(count(), many);
    return;
  }
  EXPECT_EQ(printed.status, 0) << printed.err;
  EXPECT_EQ(count(), many + 1);
}

TEST_P(TrackerConformance, TakesNoDeletedLabelOrTypeForAFix) {
  tracker.items.resize(1);
  poll();
  tracker.site.bug_name.clear();
  tracker.items[0].updated = now();  // A comment is no evidence that anyone took the label off.
  EXPECT_THAT(poll().err, AllOf(HasSubstr("\"Bug\" was"), HasSubstr("deleted")));
  EXPECT_EQ(count(), 1);
  EXPECT_TRUE(status()["stale"].is_true());
  tracker.site.bug_name = "Bug";
  EXPECT_EQ(poll().status, 0);
}

TEST_P(TrackerConformance, IsHealthyAfterTheLastFixUntilTheLabelOrTypeGoes) {
  poll();
  for (FakeTracker::Item& item : tracker.items) item = {item.number, item.created, now(), true};
  EXPECT_EQ(poll().status, 0);
  EXPECT_EQ(count(), 0);
  tracker.site.bug_name.clear();
  EXPECT_THAT(poll().err, HasSubstr("\"Bug\" no longer exists"));
}

TEST_P(TrackerConformance, NoticesThatAnotherProjectHasTakenTheName) {
  tracker.items.resize(1);
  poll();
  tracker.site.id = 2;
  tracker.items.clear();
  EXPECT_THAT(poll().err, HasSubstr("another has taken its name"));
  EXPECT_EQ(count(), 1);
}

TEST_P(TrackerConformance, NamesABranchThatIsGone) {
  if (GetParam().starts_with("jira") || GetParam() == "redmine" || GetParam() == "linear")
    GTEST_SKIP() << "No branches.";
  tracker.items.resize(1);
  const std::string repo = GetParam() == "azure_devops" ? ", repo: app" : "";
  configure("team_size: 10, start: 2026-01-01, fault_growth: {per_week: 1e6}, sources: [" +
            tracker.settings("true, releases: merges, branch: main" + repo) + "]");
  EXPECT_EQ(poll().status, 0);
  tracker.site.branch = "trunk";
  EXPECT_THAT(poll().err, HasSubstr("has no branch \"main\""));
}

TEST_P(TrackerConformance, ReadsWhyAnIssueWasClosedOnlyWhileItIs) {
  tracker.items.resize(3);
  tracker.items[0].closed = tracker.items[1].closed = true;
  tracker.items[1].duplicate = tracker.items[2].duplicate = true;
  const bool has_types = GetParam().starts_with("jira") || GetParam() == "redmine";
  SourceDriver source(tracker.settings(has_types ? "true, releases: {types: [Bug]}" : "true"));
  source.network.handler = network.handler;
  ASSERT_EQ(source.poll(), "");
  const std::vector<Event> faults = source.faults();
  ASSERT_THAT(faults, SizeIs(3));
  EXPECT_EQ(faults[0].closure, Closure::fixed);
  EXPECT_EQ(faults[1].closure, Closure::invalid);
  EXPECT_THAT(faults[1].resolution, HasSubstr("uplicate"));
  EXPECT_EQ(faults[2].resolution, "");
  EXPECT_THAT(source.releases(), SizeIs(has_types ? 1 : 0));

  SourceDriver own_words(tracker.settings("true, closed_as: {declined: ['*duplicate']}"));
  own_words.network.handler = network.handler;
  ASSERT_EQ(own_words.poll(), "");
  EXPECT_EQ(own_words.faults().at(1).closure, Closure::declined);
}

TEST_P(TrackerConformance, KeepsTheFirstClosingTimeWhereTheServerGivesNone) {
  tracker.items.resize(1);
  tracker.items[0].closed = true;
  network.handler = [this](const HttpRequest& request) {
    HttpResponse response = tracker.answer(request);
    response.body = replace_all(replace_all(response.body, "closed_at", "x"), "closed_on", "x");
    return response;
  };
  poll();
  const std::string before = run({"export", "app"}).out;
  tracker.items[0].updated = now();
  ASSERT_EQ(poll().status, 0);
  EXPECT_THAT(run({"export", "app"}).out, AllOf(before, HasSubstr("Item 1")));
}

TEST_P(TrackerConformance, SyncsUnderARateLimitThatNoWholeListFitsInto) {
  tracker.add(60, now() - 24h);
  network.handler = [this](const HttpRequest& request) {
    return network.requests.size() > 10 ? answer_with("", 429, {{"retry-after", "60"}})
                                        : tracker.answer(request);
  };
  for (int polls = 0; polls < 20 && !status()["synced"].is_true(); ++polls) {
    network.requests.clear();
    poll();
  }
  EXPECT_TRUE(status()["synced"].is_true());
}

INSTANTIATE_TEST_SUITE_P(Sources, TrackerConformance,
                         testing::ValuesIn(FakeTracker::issue_dialects()),
                         [](const auto& test) { return test.param; });

class BitbucketMerges : public Conformance {};

TEST_P(BitbucketMerges, KeepTheirTimeWhenSomeoneComments) {
  poll();
  const std::string before = run({"export", "app"}).out;
  pass(1h);
  tracker.items[0].updated = now();
  ASSERT_EQ(poll().status, 0);
  EXPECT_EQ(run({"export", "app"}).out, before);
}

TEST_P(BitbucketMerges, NameABranchThatIsGoneAndARepositoryThatIsAnother) {
  ASSERT_EQ(poll().status, 0);
  tracker.site.branch = "trunk";
  EXPECT_THAT(poll().err, HasSubstr("has no branch \"main\""));
  tracker.site = {.id = 2};
  EXPECT_THAT(poll().err, HasSubstr("another has taken its name"));
  EXPECT_EQ(count(), many);
}

TEST_P(BitbucketMerges, AreFoundOnDataCenterWhereTheOrderHidesThem) {
  if (GetParam() == "bitbucket_cloud") GTEST_SKIP() << "Its order is documented.";
  poll();
  tracker.add(1, now() - 24h);
  poll();
  EXPECT_EQ(count(), many + 1);
}

INSTANTIATE_TEST_SUITE_P(Sources, BitbucketMerges,
                         testing::Values("bitbucket_cloud", "bitbucket_center"));

class AzureFields : public TrackerConformance {
 protected:
  AzureFields() {
    tracker.items.resize(1);
    tracker.items[0].priority = "1 - Critical";
    tracker.items[0].rank = 2;
  }
};

TEST_P(AzureFields, DoesWithoutOnlyThoseThatTheServerLacks) {
  tracker.site.unknown_fields = {"Severity", "ResolvedReason"};
  ASSERT_EQ(poll().status, 0);
  EXPECT_EQ(stored_priority(), "");
  EXPECT_THAT(stored_labels(), ElementsAre("P2"));

  tracker.site.unknown_fields = {"ResolvedReason"};
  ASSERT_EQ(poll().status, 0);
  EXPECT_EQ(stored_priority(), "1 - Critical");

  tracker.site.unknown_fields = {"Severity"};
  ASSERT_EQ(poll().status, 0);
  const auto last_batch = std::find_if(
      network.requests.rbegin(), network.requests.rend(),
      [](const HttpRequest& request) { return request.url.find("batch") != std::string::npos; });
  EXPECT_THAT(last_batch->body, HasSubstr("ResolvedReason"));

  tracker.site.unknown_fields = {"System.Title"};
  EXPECT_THAT(poll().err, HasSubstr("TF51535"));
}

TEST_P(AzureFields, AsksForSeverityWithACursorThatHadGivenUpOnOptionalFields) {
  tracker.site.unknown_fields = {"Severity", "ResolvedReason"};
  ASSERT_EQ(poll().status, 0);
  Database(path("regroup.db"))
      .run("UPDATE cursors SET cursor = replace(cursor, ?, ?)",
           std::string(R"("refused_choices":3)"), std::string(R"("basic_fields_only":true)"));
  ASSERT_THAT(stored("SELECT cursor FROM cursors"), HasSubstr("basic_fields_only"));
  tracker.site.unknown_fields = {"ResolvedReason"};
  ASSERT_EQ(poll().status, 0);
  EXPECT_EQ(stored_priority(), "1 - Critical");
}

INSTANTIATE_TEST_SUITE_P(Sources, AzureFields, testing::Values("azure_devops"));

}  // namespace
}  // namespace regroup::conformance_test
