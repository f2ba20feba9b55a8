#include "daemon/web/listener.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sys/socket.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <latch>
#include <thread>

#include "connectors/base/handles.hpp"

namespace regroup {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

class RawClient {
 public:
  RawClient(const Listener& listener, std::string_view opening) {
    const sockaddr_in address{.sin_family = AF_INET,
                              .sin_port = htons(static_cast<std::uint16_t>(listener.port())),
                              .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const timeval patience{.tv_sec = 60};
    setsockopt(socket_.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    EXPECT_EQ(connect(socket_.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address),
              0);
    write(opening);
  }

  bool write(std::string_view text) {
    return send(socket_.get(), text.data(), text.size(), MSG_NOSIGNAL) >= 0;
  }

  // All that arrives before the listener closes the connection.
  std::string read() {
    std::string all;
    std::array<char, 4096> part{};
    ssize_t size = 0;
    while ((size = recv(socket_.get(), part.data(), part.size(), 0)) > 0)
      all.append(part.data(), size);
    EXPECT_FALSE(size < 0 && errno == EAGAIN) << "the connection stayed open";
    return all;
  }

 private:
  FileDescriptor socket_{socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
};

class Listening : public testing::Test {
 protected:
  static constexpr std::size_t upload_limit = 100'000'000;

  static std::string head(std::string_view line, std::string_view headers = "") {
    return fmt::format("{} HTTP/1.1\r\nHost: localhost\r\n{}\r\n", line, headers);
  }
  static std::string upload_head(std::size_t bytes) {
    return head("POST /upload", fmt::format("Content-Length: {}\r\n", bytes));
  }

  Listener::Routing route(const WebRequest& request) {
    if (request.path == "/quick") return plain_reply(200, "quick");
    WebRoute route{[this](const WebRequest& whole) {
      if (whole.path == "/broken") throw std::runtime_error("planted");
      if (whole.path == "/slow") {
        slow_began.count_down();
        slow_may_end.wait();
      }
      return plain_reply(200, fmt::format("{} bytes", whole.body.size()));
    }};
    if (request.path == "/upload") route.body_limit = {upload_limit, "too long"};
    return route;
  }

  std::latch slow_began{2};
  std::latch slow_may_end{1};
  std::atomic<int> errors = 0;
  Listener::Options options{.host = "127.0.0.1",
                            .route = [this](const WebRequest& request) { return route(request); },
                            .log_error = [this](std::string_view /*text*/) { ++errors; },
                            .most_connections = 4,
                            .patience = std::chrono::hours{1}};
};

TEST_F(Listening, ReadsABodyOnlyWithinItsRoutesLimit) {
  struct Case {
    const char* name;
    std::string request;
    const char* status;
    const char* text;
  };
  const Case cases[] = {
      {"large", upload_head(3'000'000) + std::string(3'000'000, 'x'), "200", "3000000 bytes"},
      {"too large", upload_head(upload_limit + 1), "413", "too long"},
      {"chunked", head("POST /upload", "Transfer-Encoding: chunked\r\n"), "411", "its length."},
      {"compressed", head("POST /upload", "Content-Length: 5\r\nContent-Encoding: gzip\r\n"), "411",
       "its length."},
      {"no body wanted", head("GET /", "Content-Length: 2\r\n") + "xx", "200", "0 bytes"},
  };
  const Listener listener(options);
  for (const Case& c : cases) {
    SCOPED_TRACE(c.name);
    const std::string reply = RawClient(listener, c.request).read();
    EXPECT_THAT(reply, StartsWith(fmt::format("HTTP/1.1 {}", c.status)));
    EXPECT_THAT(reply, EndsWith(fmt::format("{}\n", c.text)));
  }
}

TEST_F(Listening, BoundsTheBodiesOfAllRequestsTogether) {
  const Listener listener(options);
  const RawClient first(listener, upload_head(upload_limit));
  EXPECT_THAT(RawClient(listener, head("GET /")).read(), EndsWith("0 bytes\n"));
  EXPECT_THAT(RawClient(listener, upload_head(upload_limit)).read(), StartsWith("HTTP/1.1 503"));
}

TEST_F(Listening, RefusesAHeadWithoutAnEnd) {
  const Listener listener(options);
  EXPECT_THAT(RawClient(listener, "GET / HTTP/1.1\r\nLong: " + std::string(40'000, 'x')).read(),
              StartsWith("HTTP/1.1 431"));
}

TEST_F(Listening, HangsUpAtTheDeadlineOnAClientThatKeepsDripping) {
  options.patience = std::chrono::milliseconds{100};
  const Listener listener(options);
  for (const std::string& opening : {std::string("GET /"), upload_head(10'000)}) {
    RawClient client(listener, opening);
    int drops = 0;
    for (; drops < 3000 && client.write("x"); ++drops)
      std::this_thread::sleep_for(std::chrono::milliseconds{10});
    EXPECT_LT(drops, 3000);
  }
}

TEST_F(Listening, ClosesTheStalestConnectionToLetANewOneIn) {
  const Listener listener(options);
  std::vector<RawClient> idle;
  idle.reserve(100);
  while (idle.size() < 100) idle.emplace_back(listener, "GET /quick HT");
  EXPECT_THAT(RawClient(listener, head("GET /quick")).read(), EndsWith("quick\n"));
  EXPECT_EQ(idle.front().read(), "");
  idle.back().write("TP/1.1\r\nHost: localhost\r\n\r\n");
  EXPECT_THAT(idle.back().read(), EndsWith("quick\n"));
}

TEST_F(Listening, SlowRepliesAreNeitherClosedNorInTheWay) {
  const Listener listener(options);
  RawClient first(listener, head("GET /slow"));
  RawClient second(listener, head("GET /slow"));
  slow_began.wait();
  EXPECT_THAT(RawClient(listener, head("GET /")).read(), HasSubstr("Retry-After: 1"));
  std::vector<RawClient> idle;
  idle.reserve(10);
  while (idle.size() < 10) idle.emplace_back(listener, "");
  EXPECT_THAT(RawClient(listener, head("GET /quick")).read(), EndsWith("quick\n"));
  slow_may_end.count_down();
  EXPECT_THAT(first.read(), EndsWith("0 bytes\n"));
  EXPECT_THAT(second.read(), EndsWith("0 bytes\n"));
}

TEST_F(Listening, StopsWhileRepliesAreBeingMade) {
  std::optional<Listener> listener(options);
  RawClient first(*listener, head("GET /slow"));
  const RawClient second(*listener, head("GET /slow"));
  slow_began.wait();
  const std::jthread later([this] {
    std::this_thread::sleep_for(std::chrono::milliseconds{100});
    slow_may_end.count_down();
  });
  listener.reset();
  EXPECT_THAT(first.read(), testing::AnyOf("", EndsWith("0 bytes\n")));
}

TEST_F(Listening, LogsAnExceptionAndAnswers500) {
  const Listener listener(options);
  EXPECT_THAT(RawClient(listener, head("GET /broken")).read(), StartsWith("HTTP/1.1 500"));
  EXPECT_EQ(errors, 1);
}

TEST_F(Listening, DoesNotShareItsPort) {
  const Listener listener(options);
  options.port = listener.port();
  EXPECT_THROW(Listener{options}, std::runtime_error);
}

}  // namespace
}  // namespace regroup
