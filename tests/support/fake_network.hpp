#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "connectors/http/transport.hpp"

namespace regroup {

using FakeAnswer = tl::expected<HttpResponse, TransportError>;

[[nodiscard]] inline HttpResponse answer_with(std::string body, int status = 200,
                                              decltype(HttpResponse::headers) headers = {}) {
  return {status, std::move(headers), std::move(body)};
}

// Stands in for every server, and remembers what it was sent.
class FakeNetwork final : public Transport {
 public:
  std::function<FakeAnswer(const HttpRequest&)> handler = [](const HttpRequest&) {
    return answer_with("ok");
  };
  std::optional<TransportError> mail_error;
  std::map<std::string, int> recipient_replies;  // For those who are not accepted.
  std::vector<HttpRequest> requests;
  std::vector<Mail> mails;

  FakeAnswer send(const HttpRequest& request, const Route& /*route*/) override {
    std::unique_lock lock(mutex_);
    requests.push_back(request);
    if (!slow_.empty() && request.url.find(slow_) != std::string::npos) {
      ++held_;
      released_.wait(lock, [this, before = releases_] { return releases_ != before; });
    }
    return handler(request);
  }

  // Requests whose address holds `piece` get no answer until `release`.
  void hold(const std::string& piece) {
    const std::scoped_lock lock(mutex_);
    slow_ = piece;
  }
  void release() {
    const std::scoped_lock lock(mutex_);
    slow_.clear();
    held_ = 0;
    ++releases_;
    released_.notify_all();
  }
  [[nodiscard]] int held() {
    const std::scoped_lock lock(mutex_);
    return held_;
  }

  tl::expected<Rejections, TransportError> send(const Mail& mail, const Route& /*route*/) override {
    const std::scoped_lock lock(mutex_);
    mails.push_back(mail);
    if (mail_error) return tl::unexpected(*mail_error);
    Rejections rejections;
    for (const std::string& to : mail.to) {
      if (const auto reply = recipient_replies.find(to); reply != recipient_replies.end())
        rejections.push_back({to, reply->second, std::to_string(reply->second)});
    }
    return rejections;
  }

  // A transport for a thread to own.
  [[nodiscard]] std::unique_ptr<Transport> connect() {
    struct Connection final : Transport {
      explicit Connection(FakeNetwork& to) : network(to) {}
      FakeAnswer send(const HttpRequest& request, const Route& route) override {
        return network.send(request, route);
      }
      tl::expected<Rejections, TransportError> send(const Mail& mail, const Route& route) override {
        return network.send(mail, route);
      }
      FakeNetwork& network;
    };
    return std::make_unique<Connection>(*this);
  }

 private:
  std::mutex mutex_;
  std::condition_variable released_;
  std::string slow_;
  int held_ = 0;
  int releases_ = 0;
};

}  // namespace regroup
