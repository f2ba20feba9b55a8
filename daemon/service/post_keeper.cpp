#include "daemon/service/post_keeper.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/service/log.hpp"
#include "daemon/wording/call_update.hpp"

namespace regroup {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t most_requests_a_minute = 40;  // Of each kind; Slack allows 50.
constexpr std::size_t most_at_once = 16;
constexpr Seconds longest_between_reads = 30s;
constexpr Seconds least_between_edits = 1min;
constexpr auto patience_with_last_edit = 1h;
constexpr std::array offers{Reaction::Kind::ack, Reaction::Kind::snooze, Reaction::Kind::done};

const std::string& rate_limit_key_of(const Channel& channel) {
  return channel.rate_limit_key.empty() ? channel.name : channel.rate_limit_key;
}

bool succeeded(const Receipt& receipt) { return receipt.outcome == Receipt::Outcome::delivered; }

}  // namespace

PostKeeper::PostKeeper(Database& database, RateLimits& limits, const Environment& environment,
                       const Waker& waker, bool once)
    : database_(&database),
      limits_(&limits),
      environment_(&environment),
      once_(once),
      workers_(environment, waker) {}

void PostKeeper::configure(std::shared_ptr<const Config> config) {
  config_ = std::move(config);
  troubles_.clear();
}

bool PostKeeper::is_catching_up() const {
  return requests() > 0 && std::chrono::steady_clock::now() - started_ < 5s;
}

bool PostKeeper::is_due(Task task, const Post& post, const Channel& channel, Moment now) const {
  if (const auto trouble = troubles_.find({post.delivery, task});
      trouble != troubles_.end() && (once_ || trouble->second.backoff.holds(now)))
    return false;
  if (task == Task::edit) {
    if (!channel.edit || !(channel.edits_are_loud ? post.stage_outdated : post.outdated))
      return false;
    return post.ended_at || post.stage_outdated ||
           !Wait::of(least_between_edits, post.edited_at).holds(now);
  }
  if (post.ended_at || !channel.read_reactions) return false;
  if (task == Task::offer) return channel.react && post.offered < std::ssize(offers);
  if (once_) return !read_once_.contains(post.delivery);
  return !Wait::of(std::min(config_->poll_interval, longest_between_reads), post.read_at)
              .holds(now);
}

std::string PostKeeper::limit_key_of(Task task, const Channel& channel) {
  return fmt::format("task {} {}", static_cast<int>(task), rate_limit_key_of(channel));
}

bool PostKeeper::spend(Task task, const Channel& channel, Moment now) {
  const std::string key = limit_key_of(task, channel);
  if (limits_->pause_of(key).holds(now) ||
      limits_->pace(key, most_requests_a_minute, 1min).holds(now))
    return false;
  // The second half of the reads is spread over the minute. With a short poll interval they would
  // otherwise be used up early, and reactions would go unread for the rest of it.
  if (task == Task::read && !once_ &&
      limits_->pace(key, most_requests_a_minute / 2, 1min).holds(now) &&
      limits_->pace(key, 1, 3s).holds(now))
    return false;
  limits_->note_request(key, now);
  return true;
}

void PostKeeper::start_due(const std::function<bool(const std::string& project)>& is_current) {
  const Moment now = environment_->clock();
  if (!once_ && next_look_.holds(now)) return;
  const std::vector<Post> posts = live_posts(*database_);
  next_look_ = Wait::of(500ms, now);
  for (const Task task : {Task::read, Task::offer, Task::edit}) {
    for (const Post& post : posts) {
      const auto found = config_->channels.find(post.channel);
      if (found == config_->channels.end()) continue;
      const Channel& channel = found->second;
      if (busy_.size() >= most_at_once || busy_.contains(rate_limit_key_of(channel)) ||
          !is_due(task, post, channel, now) || config_->find_project(post.project) == nullptr ||
          (task == Task::edit && !is_current(post.project)) || !spend(task, channel, now))
        continue;
      task == Task::read    ? read(post, channel)
      : task == Task::offer ? offer(post, channel)
                            : edit(post, channel);
    }
  }
}

void PostKeeper::read(const Post& post, const Channel& channel) {
  const auto fresh = std::make_shared<std::vector<NamedReaction>>();
  const auto request = [&channel, fresh,
                        seen = seen_reactions(*database_, post)](const SendContext& context) {
    Receipt receipt = channel.read_reactions(channel, context);
    for (const Reaction& reaction : receipt.reactions) {
      if (!seen.contains({reaction.kind, reaction.user}))
        fresh->push_back({reaction, channel.name_user ? channel.redactor.scrub(channel.name_user(
                                                            channel, reaction.user, context))
                                                      : ""});
    }
    return receipt;
  };
  if (once_) read_once_.insert(post.delivery);
  begin(Task::read, post, channel, request, [this, post, fresh](const Receipt& receipt) {
    // The settings in force decide who may answer.
    if (succeeded(receipt) && !fresh->empty() && config_->channels.contains(post.channel)) {
      for (const Answer& answer :
           take_reactions(*database_, *config_, post, *fresh, environment_->now())) {
        log(*environment_, Level::notice,
            fmt::format("{}: {} by {} in {}", post.project, name_of(answer.kind), answer.who,
                        post.channel));
        answered_.push_back(post.project);
      }
    }
    note_read(*database_, post, environment_->clock());
  });
}

void PostKeeper::offer(const Post& post, const Channel& channel) {
  begin(
      Task::offer, post, channel,
      [&channel, kind = offers.at(post.offered)](const SendContext& context) {
        return channel.react(channel, kind, context);
      },
      [this, post](const Receipt& receipt) {
        if (succeeded(receipt)) note_offered(*database_, post);
      });
}

void PostKeeper::edit(const Post& post, const Channel& channel) {
  CallMessage shown = load_call_message(*database_, post.thread).value();
  offer_answers(shown.message, *config_, channel, true);
  begin(
      Task::edit, post, channel,
      [&channel, shown](const SendContext& context) {
        return channel.send_edit(shown.message, context);
      },
      [this, post, shown](const Receipt& receipt) {
        const bool too_late =
            post.ended_at && environment_->now() - *post.ended_at > patience_with_last_edit;
        if (receipt.outcome != Receipt::Outcome::retry || too_late)
          note_edited(*database_, post, shown, environment_->clock());
      });
}

void PostKeeper::begin(Task task, const Post& post, const Channel& channel,
                       std::function<Receipt(const SendContext&)> request, Conclusion conclude) {
  busy_.insert(rate_limit_key_of(channel));
  workers_.start([this, config = config_, task, post, &channel, request = std::move(request),
                  conclude = std::move(conclude),
                  now = environment_->now()](Transport& transport) -> Workers::Continuation {
    const Receipt receipt = channel.attempt([&] {
      return request(
          {.transport = transport, .console = environment_->out, .now = now, .post = post.handle});
    });
    return [this, config, task, post, &channel, conclude, receipt] {
      conclude(receipt);
      note_result(task, post, channel, receipt);
    };
  });
}

void PostKeeper::note_result(Task task, const Post& post, const Channel& channel,
                             const Receipt& receipt) {
  const Moment now = environment_->clock();
  busy_.erase(rate_limit_key_of(channel));
  next_look_ = {};
  if (receipt.wait) limits_->pause(limit_key_of(task, channel), *receipt.wait, now);
  if (succeeded(receipt)) {
    troubles_.erase({post.delivery, task});
    return;
  }
  Trouble& trouble = troubles_[{post.delivery, task}];
  // A refusal may pass too: an administrator can add a scope while the call is open.
  trouble.backoff = Wait::of(receipt.outcome == Receipt::Outcome::retry
                                 ? std::min(config_->poll_interval, longest_between_reads)
                                 : 10min,
                             now);
  if (std::exchange(trouble.detail, receipt.detail) == receipt.detail) return;
  log(*environment_, Level::warning,
      fmt::format("channel {}: cannot {} message {}: {}", post.channel,
                  task == Task::read    ? "read the reactions to"
                  : task == Task::offer ? "react to"
                                        : "edit",
                  post.thread, receipt.detail));
}

}  // namespace regroup
