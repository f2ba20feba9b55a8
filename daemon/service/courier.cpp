#include "daemon/service/courier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "connectors/base/text.hpp"
#include "daemon/service/log.hpp"
#include "daemon/store/posts.hpp"
#include "daemon/wording/call_update.hpp"

namespace regroup {
namespace {

constexpr std::chrono::days give_up_after{3};
constexpr int least_attempts = 20;  // So that an outage of our own, or a clock's jump, ends none.
constexpr Seconds longest_backoff = std::chrono::minutes{10};
constexpr std::size_t most_channels_at_once = 64;

// New settings may lead to another server, which has asked for no pause.
std::string limit_key_of(const Delivery& delivery) {
  return "send " + delivery.channel + " " + delivery.channel_version;
}

bool all_wait_for_an_earlier_message(const Audience& audience) {
  return audience.ready && std::all_of(audience.ready->begin(), audience.ready->end(),
                                       [&](const std::string& recipient) {
                                         return is_one_of(recipient, audience.reached);
                                       });
}

}  // namespace

Courier::Courier(Database& database, RateLimits& limits, const Environment& environment,
                 const Waker& waker, bool once)
    : database_(&database),
      limits_(&limits),
      environment_(&environment),
      once_(once),
      workers_(environment, waker) {}

void Courier::configure(std::shared_ptr<const Config> config) {
  config_ = std::move(config);
  must_revive_ = must_look_ = true;
}

void Courier::start_due(const std::function<bool(const Delivery&)>& may_send) {
  const Moment now = environment_->clock();
  if (must_revive_) {
    Transaction transaction(*database_, Transaction::Kind::repeatable);
    for (const auto& [name, channel] : config_->channels)
      revive_refused(*database_, name, channel.version, to_instant(now) - give_up_after);
    transaction.commit();
    must_revive_ = false;
  }
  if (next_wait_ && !next_wait_->holds(now)) must_look_ = true;
  while (must_look_) {
    next_wait_.reset();
    next_paced_.reset();
    const std::vector<Delivery> deliveries = next_deliveries(*database_);
    bool dropped_one = false;  // Then the one behind it is next.
    // One recipient's full mailbox holds up nobody else, and each still gets the messages in order.
    std::map<std::pair<std::string, std::string>, decltype(Audience::ready)> ready;
    for (const Delivery& delivery : deliveries) {
      const Audience audience{
          delivery.reached,
          std::exchange(ready[{delivery.channel, delivery.project}], delivery.reached)};
      if (may_send(delivery) && !all_wait_for_an_earlier_message(audience))
        dropped_one |= !consider(delivery, audience, now);
    }
    must_look_ = dropped_one;
  }
}

bool Courier::waits(const Wait& wait, Moment now) {
  if (wait.holds(now) && (!next_wait_ || wait.until < next_wait_->until)) next_wait_ = wait;
  return wait.holds(now);
}

bool Courier::consider(Delivery delivery, const Audience& audience, Moment now) {
  if (sending_.contains(delivery.channel) || sending_.size() >= most_channels_at_once ||
      tried_.contains(delivery.id))
    return true;
  const auto found = config_->channels.find(delivery.channel);
  if (found == config_->channels.end()) {
    delivery.channel_version.clear();
    record(delivery, {Receipt::Outcome::refused, "the channel is no longer configured"});
    return false;
  }
  const Channel& channel = found->second;
  delivery.channel_version = channel.version;
  if (const std::string why = why_gone(*database_, channel.name, channel.version); !why.empty()) {
    record(delivery, {Receipt::Outcome::refused, why});
    return false;
  }
  if (waits(limits_->pause_of(limit_key_of(delivery)), now) || waits(delivery.wait, now))
    return true;
  if (const Wait pace = limits_->pace(limit_key_of(delivery), 1, channel.pace); waits(pace, now))
    next_paced_ = std::min(next_paced_.value_or(pace.until), pace.until);
  else
    send(std::move(delivery), audience, channel);
  return true;
}

void Courier::send(Delivery delivery, const Audience& audience, const Channel& channel) {
  const Instant now = environment_->now();
  ++delivery.attempts;
  delivery.first_attempt = delivery.first_attempt.value_or(now);
  // Nothing goes out that could not be recorded, or that an answer has just overtaken.
  Transaction transaction(*database_, Transaction::Kind::repeatable);
  const bool current = save_delivery(*database_, delivery);
  Message message = load_message(*database_, delivery.id);
  const std::string post = find_post_handle(*database_, message.thread, channel.name);
  transaction.commit();
  if (!current) return;
  offer_answers(message, *config_, channel, !post.empty());
  sending_.insert(channel.name);
  if (once_) tried_.insert(delivery.id);
  workers_.start([this, config = config_, &channel, delivery, message, audience, post,
                  now](Transport& transport) -> Workers::Continuation {
    return [this, delivery,
            receipt = channel.send(message, {transport, environment_->out, now, audience, post})] {
      record(delivery, receipt);
      sending_.erase(delivery.channel);
      limits_->note_request(limit_key_of(delivery), environment_->clock());
      must_look_ = true;
    };
  });
}

Seconds Courier::backoff(int failures) {
  return std::min(longest_backoff, Seconds{std::exp2(std::min(failures, 20) - 1)}) *
         std::uniform_real_distribution(0.5, 1.0)(jitter_);
}

void Courier::record(Delivery delivery, const Receipt& receipt) {
  using Outcome = Receipt::Outcome;
  const Moment now = environment_->clock();
  const bool delivered = receipt.outcome == Outcome::delivered;
  const bool repeats = receipt.outcome == Outcome::retry && delivery.detail == receipt.detail;
  delivery.at = to_instant(now);
  delivery.detail = receipt.detail;
  if (!receipt.reached.empty()) delivery.reached = receipt.reached;
  delivery.failures += delivered ? 0 : 1;
  delivery.state = delivered ? DeliveryState::delivered : DeliveryState::refused;
  if (receipt.outcome == Outcome::retry) {
    const bool hopeless = delivery.attempts >= least_attempts &&
                          delivery.at - *delivery.first_attempt > give_up_after;
    delivery.state = hopeless ? DeliveryState::expired : DeliveryState::pending;
    // A server that keeps asking for no wait at all must not be hammered either.
    delivery.wait = Wait::of(
        receipt.wait ? std::max(*receipt.wait, Seconds{0.1 * std::min(delivery.failures, 50)})
                     : backoff(delivery.failures),
        now);
  }
  Transaction transaction(*database_, Transaction::Kind::durable);
  save_delivery(*database_, delivery);
  if (delivered && delivery.event == MessageEvent::coordinate && !receipt.post.empty())
    add_post(*database_, delivery, receipt.post, now);
  if (receipt.wait) limits_->pause_and_store(limit_key_of(delivery), *receipt.wait, now);
  if (receipt.outcome == Outcome::gone)
    note_gone(*database_, delivery.channel, delivery.channel_version, "gone: " + receipt.detail);
  transaction.commit();

  has_failed_ |= !delivered;
  const bool pending = delivery.state == DeliveryState::pending;
  if (repeats && pending && !once_) return;
  log(*environment_,
      delivered ? Level::info
      : pending ? Level::warning
                : Level::error,
      fmt::format("channel {}: message {} ({}) {}: {}", delivery.channel, delivery.message_id,
                  name_of(delivery.event),
                  pending ? "will be tried again" : name_of(delivery.state), receipt.detail));
}

}  // namespace regroup
