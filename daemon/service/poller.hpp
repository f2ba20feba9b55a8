#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "daemon/config/config.hpp"
#include "daemon/service/host_queue.hpp"
#include "daemon/service/poll_record.hpp"
#include "daemon/service/rate_limits.hpp"
#include "daemon/service/shared_answers.hpp"
#include "daemon/service/workers.hpp"

namespace regroup {

inline constexpr int most_pages_in_a_poll = 2000;

// Polls every source once in each interval, side by side. For the main thread only. A call that
// throws StoreError has lost nothing, and may be repeated.
class Poller {
 public:
  // With `once` there is a single round, which waits only for short pauses.
  Poller(std::shared_ptr<const Config> config, Database& database, RateLimits& limits,
         const Environment& environment, const Waker& waker, bool once);

  // Stores the pages that have arrived, and asks for the next ones.
  void collect() { workers_.collect(); }
  // The indices of the projects in which a poll has ended since the last call.
  [[nodiscard]] std::vector<std::size_t> take_polled() { return std::exchange(polled_, {}); }
  void start_due();

  // Whether one of the project's sources is being read, or has yet to be for the first time.
  [[nodiscard]] bool is_reading(std::size_t project) const;
  [[nodiscard]] int requests() const { return queue_.running(); }
  [[nodiscard]] std::optional<Moment> next_due() const;
  [[nodiscard]] int failing() const;

 private:
  struct Poll {
    std::size_t project = 0;
    std::size_t index = 0;  // Among the project's sources.
    std::string host;
    std::size_t group = 0;           // Its place in groups_.
    std::optional<long long> round;  // The round in which its last poll ended.
    std::optional<Wait> pause;       // The poll resumes when this wait is over.
    int short_pauses = 0;
    int polls_until_reconciling = 0;
    std::string error;

    bool queued = false;
    bool running = false;
    PollPlace place;
    std::shared_ptr<PollRequest> request;  // A worker reads it while a page is under way.
    // Set while it is queued or running, if its group has other sources. A worker uses it while a
    // page is under way.
    std::shared_ptr<SharedAnswers::Reader> reader;
    int pages = 0;
    std::size_t events = 0;
  };
  // The sources that read one repository or project with one token, and so may share answers.
  struct Group {
    std::vector<std::size_t> polls;
    int unfinished = 0;                                        // Those that are queued or running.
    std::shared_ptr<const std::set<std::string>> open_faults;  // Loaded once in a round, if needed.
  };

  [[nodiscard]] long long round_at(Moment now) const;
  [[nodiscard]] const Source& source_of(const Poll& poll) const {
    return config_->projects[poll.project].sources[poll.index];
  }
  [[nodiscard]] std::string name_of(const Poll& poll) const;
  void enqueue(Poll& poll, Moment now);
  void forget_round(std::size_t group);
  std::shared_ptr<const std::set<std::string>> open_faults_of(Group& group);
  void begin(Poll& poll, Moment now);
  void fetch(Poll& poll);
  void receive(Poll& poll, const Page& page);
  void fail(Poll& poll, const PollError& error);
  void share_limit(const Poll& poll, Seconds pause);
  void end(Poll& poll, std::optional<Seconds> pause);

  std::shared_ptr<const Config> config_;
  Database* database_;
  RateLimits* limits_;
  const Environment* environment_;
  bool once_;
  Moment origin_;
  std::vector<Poll> polls_;  // In order of project.
  std::vector<Group> groups_;
  std::shared_ptr<SharedAnswers> answers_ = std::make_shared<SharedAnswers>();
  std::optional<long long> queued_round_;
  HostQueue queue_;                      // Its tickets are places in polls_.
  std::multimap<Moment, Poll*> paused_;  // By the end of the pause.
  std::vector<std::size_t> polled_;
  Workers workers_;  // Last, so that its threads end first.
};

}  // namespace regroup
