#pragma once

#include <condition_variable>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "connectors/http/transport.hpp"

namespace regroup {

// Lets the polls of a group of sources use one answer where they send the very same request, with
// the same credentials and by the same route. Safe from any thread.
//
// A poll only takes an answer that was asked for after its own previous answer had arrived. So it
// sees the server move forward in time, as it would alone. A second page that was older than the
// first could lack an item that had moved between the two.
class SharedAnswers {
 public:
  // Counts requests and answers. Unlike a clock, it never stands still or goes back.
  using Tick = std::uint64_t;

  // One poll's place among the answers. For one thread at a time.
  struct Reader {
    std::size_t group = 0;
    Tick seen = 0;        // It takes only answers that were asked for after this tick,
    Moment not_before{};  // and no earlier than this time.
    Moment now{};         // When its current page was begun.
    std::optional<Moment> oldest_taken{};  // Of the answers that other polls had asked for.
  };

  // The transport of one page. It waits if another poll has the same request under way.
  class Connection final : public Transport {
   public:
    Connection(SharedAnswers& answers, Reader& reader, Transport& network)
        : answers_(&answers), reader_(&reader), network_(&network) {}
    tl::expected<HttpResponse, TransportError> send(const HttpRequest& request,
                                                    const Route& route) override {
      return answers_->ask(*reader_, *network_, request, route);
    }
    tl::expected<Rejections, TransportError> send(const Mail& mail, const Route& route) override {
      return network_->send(mail, route);
    }

   private:
    SharedAnswers* answers_;
    Reader* reader_;
    Transport* network_;
  };

  // Beyond this, an answer goes only to the polls that were already waiting for it.
  static constexpr std::size_t most_bytes = std::size_t{16} << 20U;

  // A reader that takes nothing which has been asked for so far.
  [[nodiscard]] Reader reader(std::size_t group);
  void forget(std::size_t group);
  [[nodiscard]] std::size_t bytes();

 private:
  using Result = tl::expected<HttpResponse, TransportError>;
  struct Entry {
    Tick asked = 0;
    Moment asked_at;
    Tick answered = 0;  // Zero while the request is under way. Afterwards the entry never changes.
    Result result{};
  };
  using Entries = std::vector<std::shared_ptr<Entry>>;  // Oldest first.
  struct Group {
    std::map<std::string, Entries> by_request;
    std::size_t bytes = 0;
  };

  Result ask(Reader& reader, Transport& network, const HttpRequest& request, const Route& route);
  std::shared_ptr<const Entry> take(Reader& reader, const std::string& key,
                                    std::unique_lock<std::mutex>& lock);
  void keep_if_it_fits(std::size_t group, const std::string& key,
                       const std::shared_ptr<Entry>& entry);

  std::mutex mutex_;
  std::condition_variable answered_;
  std::map<std::size_t, Group> groups_;
  Tick tick_ = 0;
  std::size_t bytes_ = 0;
  std::size_t freed_bytes_ = 0;  // Since memory was last given back to the system.
};

}  // namespace regroup
