#include <fmt/format.h>

#include <map>

#include "connectors/base/crypto.hpp"
#include "connectors/base/program.hpp"
#include "connectors/base/text.hpp"
#include "tests/support/fake_tracker.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::github_app_test {
namespace {

using namespace std::chrono_literals;

const std::string& private_key() {
  static const std::string pem =
      run_program({"openssl", "genrsa", "-traditional", "2048"}, Seconds{60}).out;
  return pem;
}

// The signature is checked by the emulator, in the live tests.
class GitHubApp : public testing::Test, public Workspace {
 protected:
  GitHubApp() {
    write("app.pem", private_key());
    configure(
        "team_size: 10, start: 2026-01-01, fault_growth: {per_week: 1e6}, sources: [{type: github, "
        "url: 'http://a.test', repo: acme/app, app: {id: 12345, private_key: {file: app.pem}}, "
        "faults: true}]");
    tracker.add(tracker.many(), now() - 1h);
    network.handler = [this](const HttpRequest& request) {
      HttpResponse response = answer(request);
      response.headers["date"] = TimeZone().format("%a, %d %b %Y %H:%M:%S GMT", now() + skew);
      pass(request_time);
      return response;
    };
  }

  HttpResponse answer(const HttpRequest& request) {
    const std::string bearer = request.headers.back().second.substr(7);
    secrets.push_back(bearer);
    const Instant at = now() + skew;
    if (request.url.find("installation") == std::string::npos) {
      if (expiries[bearer] > at && expiries[bearer] - token_life + token_lag <= at)
        return tracker.answer(request);
      ++rejections;
      return answer_with(fmt::format(R"({{"message": "Bad {}"}})", bearer), 401);
    }
    const JsonView claim = *JsonView::parse(*from_base64(split(bearer, '.').at(1)));
    if (claim["iss"].text() != "12345" || claim["iat"].integer() > unix_seconds(at) ||
        claim["exp"].integer() <= unix_seconds(at) ||
        claim["exp"].integer() > unix_seconds(at + 10min))
      return answer_with(R"({"message": "'exp' is wrong"})", 401);
    if (!installed) return answer_with(fmt::format(R"({{"message": "No {}"}})", bearer), 404);
    if (renamed && request.url.find("/repos/") != std::string::npos)
      return answer_with("", 301, {{"location", "/repositories/7/installation"}});
    if (request.method == "GET") return answer_with(R"({"id": 100})");
    EXPECT_EQ(request.url, "http://a.test/app/installations/100/access_tokens");
    EXPECT_EQ(request.body, renamed ? R"({"repository_ids":[7]})" : R"({"repositories":["app"]})");
    const std::string token = fmt::format("ghs_made.{}", ++tokens_made);
    expiries[token] = at + token_life;
    return answer_with(fmt::format(R"({{"token": "{}", "permissions": {}, "expires_at": "{}"}})",
                                   token, permissions, format_time(at + 1h)),
                       201);
  }

  long long faults() { return status()["faults"].integer().value_or(-1); }

  FakeTracker tracker{"github"};
  std::chrono::seconds skew{}, request_time{}, token_lag{}, token_life = 1h;
  std::string permissions = R"({"issues": "read"})";
  bool installed = true;
  bool renamed = false;
  int tokens_made = 0;
  int rejections = 0;
  std::map<std::string, Instant> expiries;
  Words secrets;
};

TEST_F(GitHubApp, UsesOneTokenForAsLongAsItLasts) {
  ASSERT_EQ(round().status, 0);
  EXPECT_EQ(faults(), tracker.many());
  EXPECT_EQ(tokens_made, 1);
}

TEST_F(GitHubApp, RenewsBeforeTheEndInTheMiddleOfAFirstSync) {
  tracker.add(200, now() - 2h);
  request_time = 2min;
  ASSERT_EQ(round().status, 0);
  EXPECT_EQ(faults(), tracker.many() + 200);
  EXPECT_GE(tokens_made, 3);
  EXPECT_EQ(rejections, 0);
}

TEST_F(GitHubApp, RenewsOnceAfterARejection) {
  request_time = 1s;
  token_life = 3s;
  ASSERT_EQ(round().status, 0);
  EXPECT_EQ(faults(), tracker.many());
  EXPECT_GT(rejections, 0);
}

TEST_F(GitHubApp, WaitsForANewTokenToTakeEffect) {
  token_lag = 4s;
  EXPECT_EQ(round().status, 0);
  EXPECT_EQ(faults(), tracker.many());
}

TEST_F(GitHubApp, TakesNoMissingPermissionForAnEmptyTracker) {
  permissions = R"({"pull_requests": "read"})";
  EXPECT_THAT(round().said(), HasSubstr("may not read issues"));
  EXPECT_EQ(faults(), -1);
}

TEST_F(GitHubApp, GoesByTheServersClockWhereOursIsWrong) {
  for (const std::chrono::seconds wrong : {-7200s, 7200s}) {
    skew = wrong;
    tokens_made = 0;
    EXPECT_EQ(round().status, 0);
    EXPECT_EQ(tokens_made, 1);
  }
}

TEST_F(GitHubApp, FollowsARenamedRepository) {
  renamed = true;
  EXPECT_EQ(round().status, 0);
}

TEST_F(GitHubApp, NamesEachFailureAndShowsNoSecret) {
  round();
  token_life = 0s;
  std::string said = round().said();
  EXPECT_THAT(said, HasSubstr("refused a token"));
  installed = false;
  said += round().said();
  EXPECT_THAT(said, HasSubstr("the App is not installed on the repository acme/app"));
  EXPECT_EQ(faults(), tracker.many());
  said += run({"status"}).out + file_text(path("regroup.db"));
  secrets.push_back(split(private_key(), '\n').at(1));
  for (const std::string& secret : secrets) EXPECT_EQ(said.find(secret), std::string::npos);
}

TEST_F(GitHubApp, ReadsAKeyAsPeoplePasteItOrSaysWhatIsWrong) {
  const std::string& pem = private_key();
  for (const std::string& form :
       {replace_all(pem, "\n", "\r\n"), replace_all(pem, "\n", "\\n"), replace_all(pem, "\n", " "),
        run_program({"openssl", "pkey", "-in", path("app.pem")}, Seconds{60}).out}) {
    write("app.pem", form);
    EXPECT_EQ(round().status, 0);
  }
  write("app.pem", pem.substr(0, 500));
  EXPECT_THAT(round().said(), AllOf(HasSubstr("private_key is not a whole private key"),
                                    Not(HasSubstr(pem.substr(40, 20)))));
  write("app.pem", "-----BEGIN ENCRYPTED PRIVATE KEY-----");
  EXPECT_THAT(round().said(), HasSubstr("has a passphrase"));
}

}  // namespace
}  // namespace regroup::github_app_test
