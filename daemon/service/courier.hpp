#pragma once

#include <memory>
#include <optional>
#include <random>
#include <set>
#include <string>

#include "daemon/config/config.hpp"
#include "daemon/service/rate_limits.hpp"
#include "daemon/service/workers.hpp"
#include "daemon/store/posts.hpp"

namespace regroup {

// Empties the outbox: one message at a time for each channel, and channels side by side.
// For the main thread only. A call that throws StoreError has lost nothing, and may be repeated.
class Courier {
 public:
  // With `once`, no delivery is tried twice.
  Courier(Database& database, RateLimits& limits, const Environment& environment,
          const Waker& waker, bool once);

  // Deliveries under way finish with the settings that they began with.
  void configure(std::shared_ptr<const Config> config);
  void outbox_changed() { must_look_ = true; }
  void collect() { workers_.collect(); }
  // Skips the deliveries for which `may_send` is false, and asks again when the outbox has changed.
  void start_due(const std::function<bool(const Delivery&)>& may_send);

  [[nodiscard]] int requests() const { return static_cast<int>(sending_.size()); }
  [[nodiscard]] std::optional<Moment> next_due() const {
    return next_wait_ ? std::optional(next_wait_->until) : std::nullopt;
  }
  // When a message that waits only for its channel's pace may go.
  [[nodiscard]] std::optional<Moment> next_paced() const { return next_paced_; }
  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  struct Attempt {
    Delivery delivery;
    Message message;
    std::optional<CallMessage> shown;  // Set if the message shows an update of the call.
    std::vector<Message> list{};       // The replies to queue once the call has arrived.
    bool makes_post = false;
    // People often mend a refusal without changing the settings, by inviting the bot for example.
    // So a call is tried again, and so is its ending in a room that has seen the call.
    bool outlasts_refusal = false;
  };

  void revive_due(Moment now);
  // Whether `wait` still holds. If so, the courier looks again when it is over.
  bool waits(const Wait& wait, Moment now);
  // Returns false if the delivery was dropped unsent.
  bool consider(Delivery delivery, const Audience& audience, Moment now);
  // Whether a list's call has ended, or is not in the room where the channel leads by now.
  [[nodiscard]] bool has_lost_its_call(Delivery list, const Channel& channel) const;
  void send(Attempt attempt, const Audience& audience, const Channel& channel);
  void drop(Delivery delivery, DeliveryState state, const std::string& why);
  void record(const Attempt& attempt, const Receipt& receipt);
  void report(const Delivery& delivery);
  [[nodiscard]] Seconds backoff(int failures);

  Database* database_;
  RateLimits* limits_;
  const Environment* environment_;
  bool once_;
  std::shared_ptr<const Config> config_;
  bool must_look_ = false;
  std::optional<Wait> next_wait_;
  std::optional<Moment> next_paced_;
  std::set<std::string> sending_;
  std::set<DeliveryId> tried_;
  bool has_failed_ = false;
  std::minstd_rand jitter_{std::random_device{}()};
  Workers workers_;  // Last, so that its threads end first.
};

}  // namespace regroup
