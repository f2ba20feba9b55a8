#include "connectors/sources/github/app_login.hpp"

#include <fmt/format.h>

#include <mutex>

#include "connectors/base/crypto.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/rsa_key.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup::github {
namespace {

constexpr std::chrono::minutes early_renewal{5};

std::string to_base64url(std::string_view bytes) {
  return replace_all(replace_all(replace_all(to_base64(bytes), "=", ""), "+", "-"), "/", "_");
}

// The repository that answered at `url`, which after a rename is not the one that was asked.
Json only_repository_of(const std::string& url) {
  const std::vector<std::string> path = split(Url::parse(url).value_or(Url{}).path, '/');
  if (path.size() < 3) return Json::object();
  const std::string& name = path[path.size() - 2];
  const std::optional<long long> id = parse_integer(name);
  const bool by_id = id && path[path.size() - 3] == "repositories" &&
                     (path.size() == 3 || path[path.size() - 4] != "repos");
  return by_id ? Json{{"repository_ids", Json::array({*id})}}
               : Json{{"repositories", Json::array({url_decode(name)})}};
}

class Installation {
 public:
  Installation(std::string app_id, RsaKey key, Server server, std::string repo, bool reads_issues)
      : app_id_(std::move(app_id)),
        key_(std::move(key)),
        server_(std::move(server)),
        repo_(std::move(repo)),
        reads_issues_(reads_issues) {}

  std::string token(const LoginContext& context) {
    const std::scoped_lock lock(mutex_);
    context.redactor.add(token_);
    // A clock that was put back must not lengthen a token's life.
    if (context.rejected || context.now < made_at_ || context.now >= renew_at_) renew(context);
    return token_;
  }

 private:
  [[nodiscard]] std::string signed_claim(Instant now) const {
    const std::string text =
        to_base64url(R"({"alg":"RS256","typ":"JWT"})") + "." +
        to_base64url(dump_json(
            {{"iat", unix_seconds(now) - 60}, {"exp", unix_seconds(now) + 540}, {"iss", app_id_}}));
    return text + "." + to_base64url(key_.sign(text));
  }

  void renew(const LoginContext& context) {
    renew_at_ = {};
    Server as_app = server_;
    // GitHub refuses a claim from a wrong clock, so the second try uses GitHub's own time.
    Instant server_time = context.now;
    as_app.renews_login = true;
    as_app.inspect = [&](const HttpResponse& response) {
      server_time = response.date().value_or(server_time);
    };
    as_app.login = [&](const LoginContext& attempt) -> Headers {
      const std::string claim = signed_claim(server_time);
      attempt.redactor.add(claim);
      context.redactor.add(claim);
      return {{"Authorization", "Bearer " + claim}};
    };
    Api api(context.transport, as_app, context.now);
    try {
      const Reply found = api.get(server_.url + "/repos/" + repo_ + "/installation");
      const JsonView granted =
          api.post(fmt::format("{}/app/installations/{}/access_tokens", server_.url,
                               url_encode(found.json["id"].text())),
                   only_repository_of(found.url))
              .json;
      token_ = granted["token"].text();
      context.redactor.add(token_);
      if (token_.empty()) throw PollFailure("the App was given no token; check url");
      // An App that may read only pull requests can still open the list of issues, and finds none.
      const JsonView allowed = granted["permissions"];
      if (reads_issues_ && allowed["pull_requests"].present() && !allowed["issues"].present())
        throw PollFailure(
            "the App may not read issues; give it that permission, and accept it on its "
            "installation");
      made_at_ = context.now;
      renew_at_ = made_at_ + (required_time(granted, "expires_at") - server_time) - early_renewal;
    } catch (const PollFailure& failure) {
      // A 404 while signing in must not pass for the absence of what was to be read.
      throw PollFailure(failure.what(),
                        failure.is_refusal() ? PollFailure::Kind::unavailable : failure.kind,
                        failure.retry_after);
    }
  }

  std::string app_id_;
  RsaKey key_;
  Server server_;
  std::string repo_;
  bool reads_issues_;
  std::mutex mutex_;
  std::string token_;
  Instant made_at_;
  Instant renew_at_;
};

}  // namespace

void authorize_as_app(const Settings& app, const std::string& repo, bool reads_issues,
                      Source& source) {
  const std::string id = *app.required("id", "12345").text();
  const Settings key_place = app.required("private_key", "{credential: github-app}");
  const std::string pem = *key_place.long_secret();
  if (pem.empty()) return;
  const auto key = RsaKey::read(pem);
  if (!key) {
    key_place.fail(key.error() +
                   "; name the file that GitHub gave you, as {file: PATH} or {credential: NAME}");
  }
  Server& server = source.server;
  Server as_app = server;
  const std::string not_installed = fmt::format(
      "the App is not installed on {}; install it there, or check repo", server.subject);
  as_app.remedies = {{401, "GitHub does not know this App or this key; check app"},
                     {403, "check that the App's installation is not suspended"},
                     {404, not_installed},
                     {422, not_installed}};
  const auto installation =
      std::make_shared<Installation>(id, *key, std::move(as_app), repo, reads_issues);
  server.login = [installation](const LoginContext& context) -> Headers {
    return {{"Authorization", "Bearer " + installation->token(context)}};
  };
  server.renews_login = true;
  server.login_lag = Seconds{5};
  server.remedies = {
      {401, "GitHub refused a token that it had just made; that often passes within seconds"},
      {403,
       "give the App read access to Issues, Pull requests, Actions or Contents, as this "
       "source needs, and accept that on its installation"}};
  // The rate limit belongs to the installation, and each owner has one installation.
  source.rate_limit_key = fingerprint(
      fmt::format("{} app {} {}", server.url, id, lowercase(repo.substr(0, repo.find('/')))));
}

}  // namespace regroup::github
