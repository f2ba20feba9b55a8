#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "daemon/decisions/remote_answers.hpp"
#include "daemon/service/rate_limits.hpp"
#include "daemon/service/workers.hpp"

namespace regroup {

// Looks after the messages of calls in chat: offers reactions, reads them back, and edits. Where it
// cannot edit, it queues a short message. It is apart from the courier, so that none of this can
// lose, delay or repeat an alert. For the main thread only; a call that throws StoreError has lost
// nothing, and may be repeated.
class PostKeeper {
 public:
  // With `once`, each message is read once, and what fails or must wait is left to the next run.
  PostKeeper(Database& database, RateLimits& limits, const Environment& environment,
             const Waker& waker, bool once);

  void configure(std::shared_ptr<const Config> config);
  void collect() { workers_.collect(); }
  // A message is edited only if `is_current` holds for its project.
  void start_due(const std::function<bool(const std::string& project)>& is_current);
  // The projects that have had an answer since the last call.
  [[nodiscard]] std::vector<std::string> take_answered() { return std::exchange(answered_, {}); }
  // Whether it may have queued a message since the last call.
  [[nodiscard]] bool take_queued() { return std::exchange(has_queued_, false); }

  [[nodiscard]] int requests() const { return static_cast<int>(busy_.size()); }
  // Whether it is still catching up on the answers and edits that were missed while regroup was
  // down. It is false a few seconds after the start at the latest.
  [[nodiscard]] bool is_catching_up() const;

 private:
  enum class Task { read, offer, edit };
  struct Trouble {
    Wait backoff;
    std::string detail;
  };
  using Conclusion = std::function<void(const Receipt&)>;

  // Does what a post needs without a request. Returns whether requests about the post can be made.
  [[nodiscard]] bool tend(Post post, bool is_current);
  [[nodiscard]] bool is_due(Task task, const Post& post, const Channel& channel, Moment now) const;
  // Chat services limit each kind of request by itself.
  [[nodiscard]] static std::string limit_key_of(Task task, const Channel& channel);
  // Counts a request against the rate limit. Returns false if the limit allows none now.
  [[nodiscard]] bool spend(Task task, const Channel& channel, Moment now);
  void read(const Post& post, const Channel& channel);
  // Applies the new reactions as answers. Returns why that failed, or nothing.
  [[nodiscard]] std::string take(const Post& post, const ReadReactions& reactions);
  void offer(const Post& post, const Channel& channel);
  void edit(const Post& post, const Channel& channel);
  void conclude_edit(const Post& post, const CallMessage& shown, const Receipt& receipt);
  void begin(Task task, const Post& post, const Channel& channel,
             std::function<Receipt(const SendContext&)> request, Conclusion conclude);
  void note_result(Task task, const Post& post, const Channel& channel, const Receipt& receipt);

  Database* database_;
  RateLimits* limits_;
  const Environment* environment_;
  bool once_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::shared_ptr<const Config> config_;
  Wait next_look_;
  std::set<std::string> busy_;  // The rate limit keys that have a request under way.
  std::map<std::pair<DeliveryId, Task>, Trouble> troubles_;
  std::set<DeliveryId> read_once_;
  std::vector<std::string> answered_;
  bool has_queued_ = false;
  Workers workers_;  // Last, so that its threads end first.
};

}  // namespace regroup
