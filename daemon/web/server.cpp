#include "daemon/web/server.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "daemon/report/answer_token.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/web/gate.hpp"
#include "daemon/web/html.hpp"
#include "daemon/web/listener.hpp"
#include "daemon/web/metrics.hpp"
#include "daemon/web/overview.hpp"
#include "daemon/web/page_cache.hpp"

namespace regroup {
namespace {

using std::chrono::steady_clock;

// The listener's other workers stay free for /metrics, gates and answers.
constexpr int most_pages_at_once = 32;
constexpr std::size_t most_form_bytes = 8192;
constexpr std::string_view project_route = "/projects/";
constexpr const char* html_type = "text/html; charset=utf-8";

// Guards against DNS rebinding, in which another site's name is pointed at our address. Such a site
// does not have our token, so with a token any name will do.
bool is_own_host(const std::string& header, const Config& config) {
  if (!config.listen->access_token.empty()) return true;
  const std::optional<Url> asked = Url::parse("http://" + header);
  if (!asked || asked->has_login || header.find('/') != std::string::npos) return false;
  return is_loopback(asked->host) ||
         asked->host == Url::parse(config.public_url).value_or(Url{}).host;
}

// A bearer token, or the password of HTTP Basic authentication. Empty if there is neither.
std::string given_token(const std::string& header) {
  const std::string scheme = lowercase(header.substr(0, header.find(' ')));
  std::string given(trim(header.substr(std::min(scheme.size(), header.size()))));
  if (scheme == "basic") {
    given = from_base64(given).value_or("");
    given.erase(0, given.find(':') + 1);
  }
  return scheme == "basic" || scheme == "bearer" ? given : "";
}

bool has_access(const std::string& header, const std::string& token) {
  return token.empty() || same_secret(given_token(header), token);
}

// The fields of the query, and of a body in the form that browsers post.
Form form_of(const WebRequest& request) {
  Form form = request.query;
  std::string body = request.body;
  std::replace(body.begin(), body.end(), '+', ' ');
  for (const auto& field : split(body, '&')) {
    const std::size_t equals = field.find('=');
    if (equals != std::string::npos)
      form.emplace(url_decode(field.substr(0, equals)), url_decode(field.substr(equals + 1)));
  }
  return form;
}

// The daemon keeps its database open, so no other file can take over that file's identity.
using FileIdentity = std::pair<dev_t, ino_t>;
std::optional<FileIdentity> identity_of_file(const std::filesystem::path& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) return std::nullopt;
  return FileIdentity{file.st_dev, file.st_ino};
}

// Counts a request as active for this object's lifetime.
struct ActiveRequest {
  explicit ActiveRequest(std::atomic<int>& counter) : count(counter), place(++counter) {}
  ActiveRequest(const ActiveRequest&) = delete;
  ActiveRequest& operator=(const ActiveRequest&) = delete;
  ~ActiveRequest() { --count; }

  std::atomic<int>& count;
  int place;
};

WebReply typed_reply(const char* type, std::string body, int status = 200) {
  return {status, type, std::make_shared<const std::string>(std::move(body))};
}

// A person gets a page, and a program one line of text.
WebReply error_reply(const WebRequest& request, int status, const std::string& title,
                     const std::string& text, WebFields headers = {}) {
  const bool for_person = request.path.starts_with(answer_route) ||
                          request.header("accept").find("text/html") != std::string::npos;
  WebReply reply = for_person ? typed_reply(html_type, html::notice(title, text), status)
                              : plain_reply(status, text);
  reply.headers.merge(headers);
  return reply;
}

std::string without_trailing_slash(std::string path) {
  if (path.size() > 1 && path.ends_with('/')) path.pop_back();
  return path;
}

struct ProjectPath {
  const Project* project = nullptr;  // Null if the path is not a project's.
  std::string_view part;             // Empty for its page.
};

ProjectPath project_path(const std::string& path, const Config& config) {
  if (!path.starts_with(project_route)) return {};
  const std::string whole = path.substr(project_route.size());
  // A project's name may itself end with a slash, or with one of the parts.
  for (const std::string& rest : {whole, without_trailing_slash(whole)}) {
    for (const std::string_view part : {"", "/gate", "/status.json"}) {
      if (!rest.ends_with(part)) continue;
      if (const Project* found = config.find_project(rest.substr(0, rest.size() - part.size())))
        return {found, part};
    }
  }
  return {};
}

}  // namespace

class WebServer::Site {
 public:
  Site(std::shared_ptr<const Config> config, Needs needs)
      : needs_(std::move(needs)),
        config_(std::move(config)),
        database_file_(identity_of_file(config_->database)),
        listener_({.host = config_->listen->host,
                   .port = config_->listen->port,
                   .route = [this](const WebRequest& request) { return route(request); },
                   .log_error = needs_.log_error,
                   .common_headers = {{"Content-Security-Policy", html::content_security_policy() +
                                                                      "; frame-ancestors 'none'"},
                                      {"X-Content-Type-Options", "nosniff"},
                                      {"Referrer-Policy", "no-referrer"},
                                      {"Cache-Control", "no-store"}}}) {}
  Site(const Site&) = delete;
  Site& operator=(const Site&) = delete;
  ~Site() { pages_.forget(); }

  void configure(std::shared_ptr<const Config> config) {
    const std::scoped_lock lock(mutex_);
    config_ = std::move(config);
    pages_.forget();
  }

  void report_reload(bool succeeded) { reload_failed_ = !succeeded; }

  void report_health(bool healthy) {
    healthy_until_ =
        healthy ? steady_clock::now() + std::chrono::minutes{1} : steady_clock::time_point{};
  }

 private:
  std::shared_ptr<const Config> current_config() {
    const std::scoped_lock lock(mutex_);
    return config_;
  }

  Listener::Routing route(const WebRequest& request) {
    const std::shared_ptr<const Config> config = current_config();
    // A push needs its token, which a rebound name does not give, so any Host will do.
    if (PushRoute::matches(request))
      return pushes_.route(request, given_token(request.header("authorization")), *config);
    const bool is_link = request.path.starts_with(answer_route);
    if (request.method != "GET" && request.method != "HEAD" &&
        !(is_link && request.method == "POST")) {
      return plain_reply(
          405, is_link ? "Only GET, HEAD and POST are served." : "Only GET and HEAD are served.",
          {{"Allow", is_link ? "GET, HEAD, POST" : "GET, HEAD"}});
    }
    if (without_trailing_slash(request.path) == "/healthz") return health(*config);
    if (!is_own_host(request.header("host"), *config))
      return error_reply(request, 403, "Not served under this name",
                         "This host name is not known; name it in public_url.");
    if (is_link) return route_link(request, config);
    const std::string login = request.header("authorization");
    const ProjectPath wanted = project_path(request.path, *config);
    const bool has_own_token = wanted.project != nullptr && !wanted.project->access_token.empty() &&
                               has_access(login, wanted.project->access_token);
    if (!has_own_token && !has_access(login, config->listen->access_token)) {
      return error_reply(request, 401, "A token is needed",
                         "Give the access token, as a bearer token or as the password.",
                         {{"WWW-Authenticate", "Basic realm=\"regroup\""}});
    }
    return WebRoute{[this, config, project = wanted.project,
                     part = wanted.part](const WebRequest& whole) {
      return project != nullptr ? serve_project({project, part}, config) : serve(whole, *config);
    }};
  }

  [[nodiscard]] WebReply health(const Config& config) const {
    if (identity_of_file(config.database) != database_file_)
      return plain_reply(503, "The database has been deleted or replaced; restart the daemon.");
    if (steady_clock::now() >= healthy_until_.load())
      return plain_reply(503, "The daemon is stuck, or cannot use its database; see its log.");
    return plain_reply(200, "ok");
  }

  // The token is checked first, so only a form with a valid token is ever read.
  Listener::Routing route_link(const WebRequest& request,
                               const std::shared_ptr<const Config>& config) {
    const std::optional<std::string> thread = thread_of_token(
        config->answer_key, without_trailing_slash(request.path.substr(answer_route.size())));
    if (!thread) {
      return error_reply(request, 404, "This link is not valid",
                         "It may have been cut short. Follow it from the call again.");
    }
    WebRoute link{[this, config, thread](const WebRequest& whole) {
      return serve_link(whole, *config, *thread);
    }};
    if (request.method == "POST")
      link.body_limit = {most_form_bytes, "The form is too large; shorten the note."};
    return link;
  }

  [[nodiscard]] WebReply serve_link(const WebRequest& request, const Config& config,
                                    const std::string& thread) const {
    Database database = open_for_reading(config.database);
    const AnswerPage page = request.method == "POST"
                                ? answer_call(database, config, thread, form_of(request),
                                              needs_.take_answer, to_instant(needs_.clock()))
                                : show_call(database, config, thread, to_instant(needs_.clock()));
    WebReply reply = typed_reply(html_type, page.html, page.status);
    // Relative, since a proxy may serve us under a path of its own.
    if (page.status == 303)
      reply.headers.emplace("Location", request.path.ends_with('/')
                                            ? "./"
                                            : request.path.substr(answer_route.size()));
    return reply;
  }

  WebReply serve_project(const ProjectPath& wanted, const std::shared_ptr<const Config>& config) {
    const Project& project = *wanted.project;
    Database database = open_for_reading(config->database);
    const Instant now = to_instant(needs_.clock());
    if (wanted.part.empty()) {
      const ActiveRequest active(pages_in_work_);
      if (active.place > most_pages_at_once) return busy_reply();
      return {200, html_type, pages_.page(database, config, project)};
    }
    if (wanted.part == "/gate") {
      const Gate gate = gate_of(database, project, now);
      return plain_reply(gate.closed ? 409 : 200, gate.line);
    }
    const Transaction transaction(database, Transaction::Kind::read);
    const Snapshot snapshot = take_snapshot(database, *config, project, now);
    return typed_reply("application/json",
                       json_text(status_of(database, project, snapshot, now)) + "\n");
  }

  [[nodiscard]] WebReply serve(const WebRequest& request, const Config& config) const {
    const std::string path = without_trailing_slash(request.path);
    // "All projects" on a page that was opened with a trailing slash leads here.
    if (path == "/projects")
      return plain_reply(302, "The projects are at /.",
                         {{"Location", path == request.path ? "./" : "../"}});
    Database database = open_for_reading(config.database);
    const Instant now = to_instant(needs_.clock());
    if (path == "/") return typed_reply(html_type, overview_page(database, config, now));
    if (path == "/metrics") {
      return typed_reply("text/plain; version=0.0.4; charset=utf-8",
                         metrics_text(database, config, now, !reload_failed_));
    }
    return error_reply(
        request, 404, "There is no such page",
        "The link may have been cut short, or the project renamed. The projects are listed at /.");
  }

  Needs needs_;
  std::mutex mutex_;
  std::shared_ptr<const Config> config_;
  std::optional<FileIdentity> database_file_;
  PageCache pages_{needs_.clock, needs_.log_error};
  PushRoute pushes_{needs_.take_push};
  std::atomic<int> pages_in_work_ = 0;
  std::atomic<bool> reload_failed_ = false;
  std::atomic<steady_clock::time_point> healthy_until_{steady_clock::now() +
                                                       std::chrono::minutes{1}};
  Listener listener_;  // Last, since its threads use the other members.
};

WebServer::WebServer(std::shared_ptr<const Config> config, Needs needs)
    : site_(std::make_unique<Site>(std::move(config), std::move(needs))) {}
WebServer::~WebServer() = default;
void WebServer::configure(std::shared_ptr<const Config> config) {
  site_->configure(std::move(config));
}
void WebServer::report_reload(bool succeeded) { site_->report_reload(succeeded); }
void WebServer::report_health(bool healthy) { site_->report_health(healthy); }

}  // namespace regroup
