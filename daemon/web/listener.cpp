#include "daemon/web/listener.hpp"

#include <fmt/format.h>
#include <microhttpd.h>
#include <netdb.h>
#include <poll.h>
#include <sys/eventfd.h>

#include <algorithm>
#include <array>
#include <list>
#include <thread>

#include "connectors/base/handles.hpp"
#include "connectors/base/text.hpp"
#include "daemon/web/thread_pool.hpp"

namespace regroup {
namespace {

using std::chrono::steady_clock;

constexpr std::size_t serving_threads = 72;  // For 32 pages, 32 pushes, and all else.
// The library's buffer for each connection, into which a request's head must fit.
constexpr std::size_t connection_buffer_bytes = std::size_t{32} << 10U;
// The bodies of all requests together. A route's own limit holds for a request that comes alone.
constexpr std::size_t most_bytes_of_bodies = std::size_t{128} << 20U;
constexpr std::size_t slowest_bytes_per_second = std::size_t{64} << 10U;
// A connection that was hung up on counts against the library's limit until its next round.
constexpr std::size_t room_for_closing = 32;

MHD_Result add_web_field(void* fields, MHD_ValueKind kind, const char* name,
                         const char* value) noexcept try {
  static_cast<WebFields*>(fields)->emplace(kind == MHD_HEADER_KIND ? lowercase(name) : name,
                                           value != nullptr ? value : "");
  return MHD_YES;
} catch (...) {
  return MHD_NO;
}

WebFields web_fields(MHD_Connection* connection, MHD_ValueKind kind) {
  WebFields fields;
  const int count = MHD_get_connection_values(connection, kind, add_web_field, &fields);
  if (count != static_cast<int>(fields.size())) throw std::bad_alloc();
  return fields;
}

}  // namespace

struct WebClient {
  // While a client is `served`, its connection is suspended and a worker owns the request and
  // reply.
  enum class Stage { head, body, served, reply, hung_up };

  MHD_Connection* connection = nullptr;
  Stage stage = Stage::head;
  steady_clock::time_point last_progress;
  steady_clock::time_point deadline;
  std::size_t body_bytes = 0;  // As announced.
  WebRequest request;
  WebRoute route;
  WebReply reply;

  [[nodiscard]] bool is_awaited() const {
    return stage != Stage::served && stage != Stage::hung_up;
  }

  // The library has no call to close a connection. It sees the shutdown, and closes the socket.
  void hang_up() {
    stage = Stage::hung_up;
    shutdown(MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd,
             SHUT_RDWR);
  }
};

// One thread runs the library and owns the list of clients. Workers only make replies.
class Listener::Loop {
 public:
  explicit Loop(Options options) : options_(std::move(options)), daemon_(start()) {
    if (!daemon_ || !wake_signal_) {
      throw std::runtime_error(
          fmt::format("cannot listen on {}:{}; see that the address is this machine's and the port "
                      "is free, or change listen",
                      options_.host, options_.port));
    }
    thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
  }

  [[nodiscard]] int port() const {
    return MHD_get_daemon_info(daemon_.get(), MHD_DAEMON_INFO_BIND_PORT)->port;
  }

 private:
  using Stage = WebClient::Stage;

  MHD_Daemon* start() {
    const addrinfo hints{.ai_flags = AI_PASSIVE, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (getaddrinfo(options_.host.c_str(), std::to_string(options_.port).c_str(), &hints, &found) !=
        0)
      return nullptr;
    const Handle<addrinfo, freeaddrinfo> addresses(found);
    for (const addrinfo* address = found; address != nullptr; address = address->ai_next) {
      unsigned flags = MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME;
      if (address->ai_family == AF_INET6) flags |= MHD_USE_DUAL_STACK;
      MHD_Daemon* started = MHD_start_daemon(
          flags, static_cast<std::uint16_t>(options_.port), nullptr, nullptr, &on_request, this,
          MHD_OPTION_SOCK_ADDR, address->ai_addr, MHD_OPTION_NOTIFY_CONNECTION, &on_connection,
          this, MHD_OPTION_CONNECTION_MEMORY_LIMIT, connection_buffer_bytes,
          MHD_OPTION_CONNECTION_LIMIT,
          static_cast<unsigned>(options_.most_connections + room_for_closing), MHD_OPTION_END);
      if (started != nullptr) return started;
    }
    return nullptr;
  }

  void run(const std::stop_token& stop) {
    const std::stop_callback wake(stop, [this] { eventfd_write(wake_signal_.get(), 1); });
    const int events = MHD_get_daemon_info(daemon_.get(), MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    std::array<pollfd, 2> watched{{{events, POLLIN, 0}, {wake_signal_.get(), POLLIN, 0}}};
    while (!stop.stop_requested()) {
      MHD_run(daemon_.get());
      const steady_clock::time_point now = steady_clock::now();
      // The sleep is long, so that a wake-up which is forgotten fails the tests, and not just slows
      // them.
      steady_clock::duration sleep = std::chrono::hours{1};
      for (WebClient& client : clients_) {
        if (client.is_awaited() && client.deadline <= now) client.hang_up();
        if (client.is_awaited()) sleep = std::min(sleep, client.deadline - now);
      }
      if (MHD_UNSIGNED_LONG_LONG wanted = 0; MHD_get_timeout(daemon_.get(), &wanted) == MHD_YES)
        sleep = std::min<steady_clock::duration>(sleep, std::chrono::milliseconds{wanted});
      poll(watched.data(), watched.size(),
           static_cast<int>(std::chrono::ceil<std::chrono::milliseconds>(sleep).count()));
      eventfd_t wake_ups = 0;
      eventfd_read(wake_signal_.get(), &wake_ups);
    }
  }

  static void on_connection(void* self, MHD_Connection* connection, void** context,
                            MHD_ConnectionNotificationCode code) noexcept {
    Loop& loop = *static_cast<Loop*>(self);
    if (code == MHD_CONNECTION_NOTIFY_CLOSED) {
      loop.clients_.remove_if([&](const WebClient& client) { return &client == *context; });
      return;
    }
    loop.make_room();
    try {
      WebClient& client = loop.clients_.emplace_back(WebClient{connection});
      loop.await(client, Stage::head, 0);
      *context = &client;
    } catch (...) {
      WebClient{connection}.hang_up();
    }
  }

  static MHD_Result on_request(void* self, MHD_Connection* connection, const char* path,
                               const char* method, const char* /*version*/, const char* data,
                               std::size_t* size, void** /*request_context*/) noexcept try {
    Loop& loop = *static_cast<Loop*>(self);
    auto* client = static_cast<WebClient*>(
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context);
    if (client == nullptr || client->stage == Stage::hung_up) return MHD_NO;
    if (client->stage == Stage::head) {
      client->request = {method, path, web_fields(connection, MHD_GET_ARGUMENT_KIND),
                         web_fields(connection, MHD_HEADER_KIND)};
      const std::optional<WebReply> early = loop.admit(*client);
      return early ? loop.send(*client, *early) : MHD_YES;
    }
    if (client->stage != Stage::body) return loop.send(*client, client->reply);
    if (*size == 0) return loop.serve(*client);
    const std::size_t received = std::exchange(*size, 0);
    if (client->route.body_limit) {
      if (client->route.take_piece)
        client->route.take_piece({data, received});
      else
        client->request.body.append(data, received);
      client->last_progress = steady_clock::now();
    }
    return MHD_YES;
  } catch (...) {
    return MHD_NO;
  }

  void await(WebClient& client, Stage stage, std::size_t bytes) const {
    client.stage = stage;
    client.last_progress = steady_clock::now();
    client.deadline = client.last_progress + options_.patience +
                      std::chrono::seconds(bytes / slowest_bytes_per_second);
  }

  [[nodiscard]] std::size_t clients_at(Stage stage) const {
    return std::count_if(clients_.begin(), clients_.end(),
                         [stage](const WebClient& client) { return client.stage == stage; });
  }

  // If newcomers had to wait at the limit, idle connections would keep every honest client out.
  void make_room() {
    if (clients_.size() - clients_at(Stage::hung_up) < options_.most_connections) return;
    WebClient* stalest = nullptr;
    for (WebClient& client : clients_) {
      if (client.is_awaited() &&
          (stalest == nullptr || client.last_progress < stalest->last_progress))
        stalest = &client;
    }
    if (stalest != nullptr) stalest->hang_up();
  }

  template <typename Step>
  auto or_server_error(const Step& step) const -> decltype(step()) {
    try {
      return step();
    } catch (const std::exception& error) {
      options_.log_error(fmt::format("a page failed: {}", error.what()));
      return plain_reply(500, "The page failed; see the daemon's log.");
    }
  }

  // Returns the reply if the head alone settles it.
  std::optional<WebReply> admit(WebClient& client) {
    const WebRequest& request = client.request;
    Routing routing = or_server_error([&] { return options_.route(request); });
    if (const auto* reply = std::get_if<WebReply>(&routing)) return *reply;
    client.route = std::get<WebRoute>(std::move(routing));
    if (const auto& limit = client.route.body_limit) {
      const std::optional<long long> length = parse_integer(request.header("content-length"));
      if (!length || request.headers.contains("transfer-encoding") ||
          request.headers.contains("content-encoding"))
        return plain_reply(411, "Send the body plainly, with its length.");
      const auto bytes = static_cast<std::size_t>(*length);
      if (bytes > limit->bytes) return plain_reply(413, limit->refusal);
      if (client.route.take_piece) {
        await(client, Stage::body, bytes);
        return std::nullopt;
      }
      std::size_t held = 0;
      for (const WebClient& other : clients_) held += other.body_bytes;
      if (held > 0 && held + bytes > most_bytes_of_bodies) return busy_reply();
      client.body_bytes = bytes;
      client.request.body.reserve(bytes);
    }
    await(client, Stage::body, client.body_bytes);
    return std::nullopt;
  }

  // The library does not wake a loop that is not its own.
  void resume(WebClient& client) {
    MHD_resume_connection(client.connection);
    eventfd_write(wake_signal_.get(), 1);
  }

  MHD_Result serve(WebClient& client) {
    // A suspended connection cannot be closed to make room, so only half of them may be.
    if (clients_at(Stage::served) >= options_.most_connections / 2)
      return send(client, busy_reply());
    client.stage = Stage::served;
    MHD_suspend_connection(client.connection);
    try {
      workers_.run([this, &client](const std::stop_token& stop) {
        if (!stop.stop_requested())
          client.reply = or_server_error([&] { return client.route.respond(client.request); });
        resume(client);
      });
    } catch (const std::exception&) {  // The system has no thread to spare.
      client.reply = busy_reply();
      resume(client);
    }
    return MHD_YES;
  }

  MHD_Result send(WebClient& client, const WebReply& reply) {
    client.route = {};     // What it holds is free before the client learns the outcome.
    client.reply = reply;  // The library reads the body from here until the connection closes.
    await(client, Stage::reply, reply.body->size());
    const Handle<MHD_Response, MHD_destroy_response> response(MHD_create_response_from_buffer(
        reply.body->size(), const_cast<char*>(reply.body->data()), MHD_RESPMEM_PERSISTENT));
    if (!response) return MHD_NO;
    WebFields headers{{"Content-Type", reply.type}, {"Connection", "close"}};
    headers.insert(reply.headers.begin(), reply.headers.end());
    headers.insert(options_.common_headers.begin(), options_.common_headers.end());
    for (const auto& [name, value] : headers) {
      if (MHD_add_response_header(response.get(), name.c_str(), value.c_str()) == MHD_NO)
        return MHD_NO;
    }
    return MHD_queue_response(client.connection, reply.status, response.get());
  }

  // The order matters at the end: the library may stop only once the workers have resumed every
  // connection, and it reports each closing to the list of clients.
  Options options_;
  FileDescriptor wake_signal_{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
  std::list<WebClient> clients_;
  Handle<MHD_Daemon, MHD_stop_daemon> daemon_;
  ThreadPool workers_{serving_threads};
  std::jthread thread_;
};

std::string WebRequest::header(const std::string& name) const {
  const auto found = headers.lower_bound(name);
  return found != headers.end() && found->first == name ? found->second : "";
}

WebReply plain_reply(int status, const std::string& text, WebFields headers) {
  return {status, "text/plain; charset=utf-8", std::make_shared<const std::string>(text + "\n"),
          std::move(headers)};
}

WebReply busy_reply() {
  return plain_reply(503, "Many people are asking for pages just now; load it again.",
                     {{"Retry-After", "1"}});
}

Listener::Listener(Options options) : loop_(std::make_unique<Loop>(std::move(options))) {}
Listener::~Listener() = default;
int Listener::port() const { return loop_->port(); }

}  // namespace regroup
