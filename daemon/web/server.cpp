#include "daemon/web/server.hpp"

#include <fmt/format.h>
#include <httplib.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <utility>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "daemon/report/answer_token.hpp"
#include "daemon/report/report_json.hpp"
#include "daemon/store/files.hpp"
#include "daemon/web/connections.hpp"
#include "daemon/web/html.hpp"
#include "daemon/web/overview.hpp"
#include "daemon/web/page_cache.hpp"

namespace regroup {
namespace {

using std::chrono::steady_clock;

constexpr std::size_t serving_threads = 40;
// The other threads stay free for /healthz, /metrics, gates and answers.
constexpr int most_pages_at_once = 32;
constexpr std::size_t most_form_bytes = 8192;
constexpr std::string_view project_route = "/projects/";
constexpr const char* html_type = "text/html; charset=utf-8";

// Guards against DNS rebinding, in which another site's name is pointed at our address.
bool is_own_host(const std::string& header, const Config& config) {
  const std::optional<Url> asked = Url::parse("http://" + header);
  if (!asked || asked->has_login || header.find('/') != std::string::npos) return false;
  const std::string& host = asked->host;
  const bool is_address =
      host.starts_with('[') || host.find_first_not_of("0123456789.") == std::string::npos;
  return is_loopback(host) || host == lowercase(config.listen->host) ||
         host == Url::parse(config.public_url).value_or(Url{}).host ||
         (is_address && !is_loopback(config.listen->host));
}

// Accepts the token as a bearer token, or as the password of HTTP Basic authentication.
bool has_access(const std::string& header, const std::string& token) {
  const std::string scheme = lowercase(header.substr(0, header.find(' ')));
  std::string given(trim(header.substr(std::min(scheme.size(), header.size()))));
  if (scheme == "basic") {
    given = from_base64(given).value_or("");
    given.erase(0, given.find(':') + 1);
  }
  return token.empty() || ((scheme == "basic" || scheme == "bearer") && same_secret(given, token));
}

std::optional<std::string> linked_thread(const httplib::Request& request, const Config& config) {
  if (!request.path.starts_with(answer_route)) return std::nullopt;
  return thread_of_token(config.answer_key, request.path.substr(answer_route.size()));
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

void reply_plainly(httplib::Response& response, int status, const std::string& text) {
  response.status = status;
  response.set_content(text + "\n", "text/plain; charset=utf-8");
}

}  // namespace

class WebServer::Site {
 public:
  Site(std::shared_ptr<const Config> config, Needs needs)
      : needs_(std::move(needs)), config_(std::move(config)), port_(config_->listen->port) {
    server_.new_task_queue = [] { return new httplib::ThreadPool(serving_threads); };
    server_.set_keep_alive_max_count(1)
        .set_keep_alive_timeout(2)
        .set_read_timeout(2)
        .set_write_timeout(2);
    // The library's default options would let another program share the port.
    server_.set_socket_options([this](int socket) {
      listener_ = socket;
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    server_.set_default_headers(
        {{"Content-Security-Policy", html::content_security_policy() + "; frame-ancestors 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Referrer-Policy", "no-referrer"},
         {"Cache-Control", "no-store"}});
    server_.set_payload_max_length(most_form_bytes);
    // This handler runs before the body is read, so only a form with a valid token is ever read.
    server_.set_pre_routing_handler(
        [this](const httplib::Request& request, httplib::Response& response) {
          if (request.method == "POST" && admit(request, response))
            return httplib::Server::HandlerResponse::Unhandled;
          if (request.method != "POST" && admit(request, response)) serve(request, response);
          return httplib::Server::HandlerResponse::Handled;
        });
    server_.Post(".*", [this](const httplib::Request& request, httplib::Response& response) {
      serve(request, response);
    });
    // The library's own queue holds five clients, and the sixth would try again a second later.
    if (!server_.bind_to_port(config_->listen->host, port_) || listen(listener_, SOMAXCONN) != 0) {
      throw std::runtime_error(
          fmt::format("cannot listen on {}:{}; see that the address is this machine's and the port "
                      "is free, or change listen",
                      config_->listen->host, port_));
    }
    thread_ = std::jthread([this] {
      server_.listen_after_bind();
      ended_ = true;
    });
  }
  Site(const Site&) = delete;
  Site& operator=(const Site&) = delete;

  ~Site() {
    pages_.forget();
    while (!ended_) {  // stop() does nothing until the thread has begun to listen.
      if (server_.is_running() && !std::exchange(stopped_, true)) server_.stop();
      hang_up_on_clients(port_);
      std::this_thread::sleep_for(std::chrono::milliseconds{5});
    }
  }

  void configure(std::shared_ptr<const Config> config) {
    const std::scoped_lock lock(mutex_);
    config_ = std::move(config);
    pages_.forget();
  }

  void report_health(bool healthy) {
    healthy_until_ =
        healthy ? steady_clock::now() + std::chrono::minutes{1} : steady_clock::time_point{};
  }

 private:
  std::shared_ptr<const Config> current_config() {
    const std::scoped_lock lock(mutex_);
    return config_;
  }

  // Returns false if the request is already handled: refused, or answered without the database.
  bool admit(const httplib::Request& request, httplib::Response& response) {
    const std::shared_ptr<const Config> config = current_config();
    const auto reply = [&](int status, const std::string& text) {
      reply_plainly(response, status, text);
      return false;
    };
    const bool is_link = request.path.starts_with(answer_route);
    if (request.method != "GET" &&
        !(is_link && (request.method == "HEAD" || request.method == "POST"))) {
      response.set_header("Allow", is_link ? "GET, HEAD, POST" : "GET");
      return reply(405, is_link ? "Only GET, HEAD and POST are served." : "Only GET is served.");
    }
    if (!is_own_host(request.get_header_value("Host"), *config))
      return reply(403, "This host name is not known; name it in public_url.");
    if (request.path == "/healthz") {
      return steady_clock::now() < healthy_until_.load()
                 ? reply(200, "ok")
                 : reply(503, "The daemon is stuck, or cannot use its database; see its log.");
    }
    if (is_link) {
      if (!linked_thread(request, *config))
        return reply(
            404,
            "This link is not valid; it may have been cut short. Follow it from the call again.");
      if (request.method != "POST") return true;
      // The library's size limit covers neither chunked bodies nor a body's decompressed size.
      const std::optional<long long> length =
          parse_integer(request.get_header_value("Content-Length"));
      if (!length || request.has_header("Transfer-Encoding") ||
          request.has_header("Content-Encoding"))
        return reply(411, "Send the form plainly, with its length.");
      return static_cast<std::size_t>(*length) <= most_form_bytes ||
             reply(413, "The form is too large; shorten the note.");
    }
    if (has_access(request.get_header_value("Authorization"), config->listen->access_token))
      return true;
    response.set_header("WWW-Authenticate", "Basic realm=\"regroup\"");
    return reply(401, "Give the access token, as a bearer token or as the password.");
  }

  void serve(const httplib::Request& request, httplib::Response& response) try {
    const std::shared_ptr<const Config> config = current_config();
    Database database = open_for_reading(config->database);
    const Instant now = to_instant(needs_.clock());
    const std::string& path = request.path;
    response.status = 200;
    if (path == "/") {
      response.set_content(overview_page(database, *config, now), html_type);
    } else if (path == "/metrics") {
      response.set_content(metrics_text(database, *config, now),
                           "text/plain; version=0.0.4; charset=utf-8");
    } else if (const std::optional<std::string> thread = linked_thread(request, *config)) {
      const AnswerPage page =
          request.method == "POST"
              ? answer_call(database, *config, *thread,
                            {request.params.begin(), request.params.end()}, needs_.take_answer, now)
              : show_call(database, *config, *thread);
      response.status = page.status;
      // Relative, since a proxy may serve us under a path of its own.
      if (page.status == 303) response.set_header("Location", path.substr(answer_route.size()));
      response.set_content(page.html, html_type);
    } else {
      serve_project(path, database, config, now, response);
    }
  } catch (const std::exception& error) {
    needs_.log_error(fmt::format("a page failed: {}", error.what()));
    reply_plainly(response, 500, "The page failed; see the daemon's log.");
  }

  static void send_page(const std::shared_ptr<const std::string>& page,
                        httplib::Response& response) {
    // A content provider bypasses compression, which would take longer than the rest of the
    // request.
    response.set_content_provider(
        page->size(), html_type,
        [page](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
          const std::string_view part =
              std::string_view(*page).substr(std::min(offset, page->size()), length);
          return !part.empty() && sink.write(part.data(), part.size());
        });
  }

  void serve_project(const std::string& path, Database& database,
                     const std::shared_ptr<const Config>& config, Instant now,
                     httplib::Response& response) {
    const auto project_before = [&](std::string_view end) -> const Project* {
      if (!path.starts_with(project_route) || !path.ends_with(end) ||
          path.size() < project_route.size() + end.size())
        return nullptr;
      return config->find_project(
          path.substr(project_route.size(), path.size() - project_route.size() - end.size()));
    };
    if (const Project* shown = project_before("")) {
      const ActiveRequest active(pages_in_work_);
      if (active.place <= most_pages_at_once)
        return send_page(pages_.page(database, config, *shown), response);
      response.set_header("Retry-After", "1");
      reply_plainly(response, 503, "Many people are asking for pages just now; load it again.");
    } else if (const Project* gated = project_before("/gate")) {
      const Gate gate = gate_of(database, *gated, now);
      reply_plainly(response, gate.closed ? 409 : 200, gate.line);
    } else if (const Project* project = project_before("/status.json")) {
      const Transaction transaction(database, Transaction::Kind::read);
      response.set_content(
          json_text(
              status_of(database, *project, take_snapshot(database, *config, *project, now), now)) +
              "\n",
          "application/json");
    } else {
      reply_plainly(response, 404, "There is no such page; start at /.");
    }
  }

  Needs needs_;
  std::mutex mutex_;
  std::shared_ptr<const Config> config_;
  int port_;
  int listener_ = -1;  // The library owns it.
  PageCache pages_{needs_.clock, needs_.log_error};
  std::atomic<int> pages_in_work_ = 0;
  std::atomic<steady_clock::time_point> healthy_until_{steady_clock::now() +
                                                       std::chrono::minutes{1}};
  std::atomic<bool> ended_ = false;
  bool stopped_ = false;
  httplib::Server server_;
  std::jthread thread_;
};

WebServer::WebServer(std::shared_ptr<const Config> config, Needs needs)
    : site_(std::make_unique<Site>(std::move(config), std::move(needs))) {}
WebServer::~WebServer() = default;
void WebServer::configure(std::shared_ptr<const Config> config) {
  site_->configure(std::move(config));
}
void WebServer::report_health(bool healthy) { site_->report_health(healthy); }

}  // namespace regroup
