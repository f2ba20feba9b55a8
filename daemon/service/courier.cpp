#include "daemon/service/courier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "connectors/base/text.hpp"
#include "daemon/service/log.hpp"
#include "daemon/wording/call_update.hpp"

namespace regroup {
namespace {

constexpr std::chrono::days give_up_after{3};
// Time alone gives no message up, since regroup may have been down, or the clock may have jumped.
constexpr int least_attempts = 20;
constexpr Seconds pause_after_refusal = std::chrono::hours{1};
constexpr Seconds longest_backoff = std::chrono::minutes{10};
constexpr std::size_t most_channels_at_once = 64;

// The key includes the settings' version, so that one server's pause does not apply to the next.
std::string limit_key_of(const Delivery& delivery) {
  return "send " + delivery.channel + " " + delivery.channel_version;
}

bool all_wait_for_an_earlier_message(const Audience& audience) {
  return audience.ready && std::all_of(audience.ready->begin(), audience.ready->end(),
                                       [&](const std::string& recipient) {
                                         return is_one_of(recipient, audience.reached);
                                       });
}

bool is_ending(MessageEvent event) {
  return event == MessageEvent::clear || event == MessageEvent::withdrawn ||
         event == MessageEvent::ended;
}

// A call is never given up. It is dropped when it ends.
bool is_hopeless(const Delivery& delivery) {
  return delivery.event != MessageEvent::coordinate && delivery.attempts >= least_attempts &&
         delivery.at - delivery.first_attempt.value_or(delivery.at) > give_up_after;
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
  must_look_ = true;
}

void Courier::start_due(const std::function<bool(const Delivery&)>& may_send) {
  const Moment now = environment_->clock();
  if (next_wait_ && !next_wait_->holds(now)) must_look_ = true;
  while (must_look_) {
    next_wait_.reset();
    next_paced_.reset();
    revive_due(now);
    const std::vector<Delivery> deliveries = next_deliveries(*database_);
    bool dropped_one = false;  // Then the delivery behind it may be due.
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

void Courier::revive_due(Moment now) {
  for (const Delivery& delivery : refused_for_now(*database_)) {
    const Project* project = config_->find_project(delivery.project);
    if (project != nullptr && is_one_of(delivery.channel, project->notify) &&
        !tried_.contains(delivery.id) && !waits(delivery.wait, now))
      revive(*database_, delivery.id);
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
    drop(delivery, DeliveryState::refused, "the channel is no longer configured");
    return false;
  }
  const Channel& channel = found->second;
  delivery.channel_version = channel.version;
  if (const std::string why = why_gone(*database_, channel.name, channel.version); !why.empty()) {
    drop(delivery, DeliveryState::refused, why);
    return false;
  }
  // This comes before the waits, or a list that keeps failing would hold up its call's ending.
  if (delivery.event == MessageEvent::list && has_lost_its_call(delivery, channel)) {
    delivery.state = DeliveryState::superseded;
    save_delivery(*database_, delivery);
    return false;
  }
  if (waits(limits_->pause_of(limit_key_of(delivery)), now) || waits(delivery.wait, now))
    return true;
  if (const Wait pace = limits_->pace(limit_key_of(delivery), 1, channel.pace); waits(pace, now)) {
    next_paced_ = std::min(next_paced_.value_or(pace.until), pace.until);
    return true;
  }
  const std::optional<Message> message = load_message(*database_, delivery.id);
  if (!message) {
    drop(delivery, DeliveryState::damaged, "its text in the database cannot be read");
    return false;
  }
  send({std::move(delivery), *message}, audience, channel);
  return true;
}

bool Courier::has_lost_its_call(Delivery list, const Channel& channel) const {
  const std::string thread = load_message(*database_, list.id).value_or(Message{}).thread;
  list.destination = channel.destination;
  return !open_threads(*database_).contains(thread) || !find_root(*database_, thread, list);
}

void Courier::send(Attempt attempt, const Audience& audience, const Channel& channel) {
  const Instant now = environment_->now();
  Delivery& delivery = attempt.delivery;
  ++delivery.attempts;
  delivery.first_attempt = delivery.first_attempt.value_or(now);
  delivery.destination = channel.destination;
  // Nothing goes out that could not be recorded, or that an answer has just overtaken.
  Transaction transaction(*database_, Transaction::Kind::repeatable);
  const bool current = save_delivery(*database_, delivery);
  const std::optional<ThreadRoot> root = find_root(*database_, attempt.message.thread, delivery);
  if (delivery.event == MessageEvent::coordinate && channel.is_for_people) {
    // A call that arrives late shows the progress and the answers so far.
    if (auto call = load_call_message(*database_, delivery.message_id);
        call && !call->message.note.empty()) {
      attempt.message = call->message;
      attempt.shown = std::move(call);
    }
  }
  if (!attempt.message.thread.empty() && channel.is_for_people) {
    if (const auto first = first_message(*database_, attempt.message.thread))
      attempt.message.subject = subject_of(*first);
  }
  transaction.commit();
  if (!current) return;
  attempt.outlasts_refusal =
      delivery.event == MessageEvent::coordinate || (is_ending(delivery.event) && root);
  attempt.makes_post = delivery.event == MessageEvent::coordinate && channel.is_for_people;
  offer_answers(attempt.message, *config_, channel, root.value_or(ThreadRoot{}));
  if (attempt.makes_post && channel.fits_in_thread)
    attempt.list = list_replies(attempt.message, channel.fits_in_thread);
  attempt.message.list_in_thread =
      !attempt.list.empty() || (root && root->has_list && delivery.event != MessageEvent::list);
  // What stands in for an edit must be seen without opening the thread.
  const bool in_thread =
      root && delivery.event != MessageEvent::ended && delivery.event != MessageEvent::reopened;
  sending_.insert(channel.name);
  if (once_) tried_.insert(delivery.id);
  workers_.start([this, config = config_, &channel, attempt, audience,
                  post = in_thread ? root->handle : "",
                  now](Transport& transport) -> Workers::Continuation {
    return [this, attempt,
            receipt = channel.send(attempt.message,
                                   {transport, environment_->out, now, audience, post})] {
      record(attempt, receipt);
      sending_.erase(attempt.delivery.channel);
      limits_->note_request(limit_key_of(attempt.delivery), environment_->clock());
      must_look_ = true;
    };
  });
}

Seconds Courier::backoff(int failures) {
  return std::min(longest_backoff, Seconds{std::exp2(std::min(failures, 20) - 1)}) *
         std::uniform_real_distribution(0.5, 1.0)(jitter_);
}

void Courier::drop(Delivery delivery, DeliveryState state, const std::string& why) {
  delivery.state = state;
  delivery.at = environment_->now();
  delivery.detail = why;
  delivery.wait = {};
  ++delivery.failures;
  save_delivery(*database_, delivery);
  report(delivery);
}

void Courier::record(const Attempt& attempt, const Receipt& receipt) {
  using Outcome = Receipt::Outcome;
  Delivery delivery = attempt.delivery;
  const Moment now = environment_->clock();
  const bool delivered = receipt.outcome == Outcome::delivered;
  const bool repeats = receipt.outcome == Outcome::retry && delivery.detail == receipt.detail;
  delivery.at = to_instant(now);
  delivery.detail = receipt.detail;
  if (!receipt.reached.empty()) delivery.reached = receipt.reached;
  delivery.failures += delivered ? 0 : 1;
  delivery.state = delivered ? DeliveryState::delivered : DeliveryState::refused;
  delivery.wait = {};
  if (receipt.outcome == Outcome::refused && attempt.outlasts_refusal && !is_hopeless(delivery))
    delivery.wait = Wait::of(pause_after_refusal, now);
  if (receipt.outcome == Outcome::retry) {
    delivery.state = is_hopeless(delivery) ? DeliveryState::expired : DeliveryState::pending;
    // A server that keeps asking for no wait at all must not be hammered either.
    delivery.wait = Wait::of(
        receipt.wait ? std::max(*receipt.wait, Seconds{0.1 * std::min(delivery.failures, 50)})
                     : backoff(delivery.failures),
        now);
  }
  Transaction transaction(*database_, Transaction::Kind::durable);
  save_delivery(*database_, delivery);
  if (attempt.makes_post && (delivered || !delivery.reached.empty())) {
    add_post(*database_, delivery, receipt.post, now);
    if (!attempt.list.empty()) add_list(*database_, delivery.id, attempt.list, delivery.at);
    if (attempt.shown) note_shown(*database_, delivery.id, *attempt.shown, now);
  }
  if (receipt.wait) limits_->pause_and_store(limit_key_of(delivery), *receipt.wait, now);
  if (receipt.outcome == Outcome::gone)
    note_gone(*database_, delivery.channel, delivery.channel_version, "gone: " + receipt.detail);
  transaction.commit();
  if (!repeats || delivery.state != DeliveryState::pending || once_) report(delivery);
}

void Courier::report(const Delivery& delivery) {
  const bool delivered = delivery.state == DeliveryState::delivered;
  const bool pending = delivery.state == DeliveryState::pending;
  has_failed_ |= !delivered;
  log(*environment_,
      delivered ? Level::info
      : pending ? Level::warning
                : Level::error,
      fmt::format("channel {}: message {} ({}) {}: {}", delivery.channel, delivery.message_id,
                  name_of(delivery.event),
                  pending ? "will be tried again" : name_of(delivery.state), delivery.detail));
}

}  // namespace regroup
