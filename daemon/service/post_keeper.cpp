#include "daemon/service/post_keeper.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/decisions/rooms.hpp"
#include "daemon/service/log.hpp"
#include "daemon/wording/call_update.hpp"

namespace regroup {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t most_requests_a_minute = 40;  // Of each kind; Slack allows 50.
constexpr std::size_t most_at_once = 16;
constexpr Seconds longest_between_reads = 30s;
constexpr Seconds least_between_edits = 1min;
constexpr Seconds pause_after_refused_request = 10min;
constexpr auto patience_with_last_edit = 1h;  // Then a message tells the room of the ending.
constexpr std::chrono::days give_up_last_edit{3};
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
    return post.ended_at || post.stage_outdated ||
           (post.outdated && !channel.edits_are_loud &&
            !Wait::of(least_between_edits, post.edited_at).holds(now));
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
  std::vector<Post> posts = live_posts(*database_);
  std::erase_if(posts, [&](const Post& post) { return !tend(post, is_current(post.project)); });
  next_look_ = Wait::of(500ms, now);
  for (const Task task : {Task::read, Task::offer, Task::edit}) {
    for (const Post& post : posts) {
      const Channel& channel = config_->channels.at(post.channel);
      if (busy_.size() >= most_at_once || busy_.contains(rate_limit_key_of(channel)) ||
          !is_due(task, post, channel, now) || (task == Task::edit && !is_current(post.project)) ||
          !spend(task, channel, now))
        continue;
      task == Task::read    ? read(post, channel)
      : task == Task::offer ? offer(post, channel)
                            : edit(post, channel);
    }
  }
}

bool PostKeeper::tend(Post post, bool is_current) {
  const Project* project = config_->find_project(post.project);
  const auto found = config_->channels.find(post.channel);
  const bool in_reach = project != nullptr && found != config_->channels.end() &&
                        found->second.destination == post.destination;
  // A read that is no longer tried is no trouble to show.
  if ((!in_reach || !found->second.read_reactions) && !std::exchange(post.read_error, "").empty())
    save_reading(*database_, post);
  if (!in_reach) return false;
  const Channel& channel = found->second;
  const bool editable = channel.edit && !post.handle.empty() &&
                        why_gone(*database_, channel.name, channel.version).empty();
  const bool reopened = !post.ended_at && post.ending_notice;
  if (!is_current || !(reopened || (!editable && (post.stage_outdated || post.ended_at))) ||
      !may_tell_room(*database_, *project, environment_->now()))
    return editable;
  Transaction transaction(*database_, Transaction::Kind::durable);
  const CallMessage call = load_call_message(*database_, post.thread).value();
  if (channel.is_for_people)
    tell_room(*database_, *project, channel, post, call, environment_->now());
  if (!editable) note_shown(*database_, post.delivery, call, environment_->clock());
  transaction.commit();
  has_queued_ = true;
  return editable;
}

void PostKeeper::read(const Post& post, const Channel& channel) {
  const auto names = std::make_shared<std::map<std::string, std::string>>();
  const auto request = [&channel, names,
                        seen = SeenReactions(*database_, post)](const SendContext& context) {
    Receipt receipt = channel.read_reactions(channel, context);
    for (const Reaction& reaction : receipt.reactions) {
      if (seen.is_new(reaction) && channel.name_user)
        (*names)[reaction.user] =
            channel.redactor.scrub(channel.name_user(channel, reaction.user, context));
    }
    return receipt;
  };
  if (once_) read_once_.insert(post.delivery);
  begin(Task::read, post, channel, request,
        [this, post, names, started = environment_->clock()](const Receipt& receipt) {
          Post after = post;
          after.read_error =
              succeeded(receipt) ? take(post, {receipt.reactions, *names}) : receipt.detail;
          after.read_at = environment_->clock();
          if (succeeded(receipt) && after.read_error.empty()) after.good_read_at = started;
          save_reading(*database_, after);
        });
}

std::string PostKeeper::take(const Post& post, const ReadReactions& reactions) {
  // The settings in force decide who may answer.
  if (!config_->channels.contains(post.channel)) return "the channel is no longer configured";
  try {
    for (const Answer& answer :
         take_reactions(*database_, *config_, post, reactions, environment_->now())) {
      log(*environment_, Level::notice,
          fmt::format("{}: {} by {} in {}", post.project, name_of(answer.kind), answer.who,
                      post.channel));
      answered_.push_back(post.project);
    }
    return "";
  } catch (const std::exception& error) {
    // A project that cannot be judged must not hold up the others. The next read finds these
    // reactions again.
    return error.what();
  }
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
  shown.message.list_in_thread = post.has_list;
  offer_answers(shown.message, *config_, channel);
  begin(
      Task::edit, post, channel,
      [&channel, shown](const SendContext& context) {
        return channel.send_edit(shown.message, context);
      },
      [this, post, shown](const Receipt& receipt) { conclude_edit(post, shown, receipt); });
}

void PostKeeper::conclude_edit(const Post& post, const CallMessage& shown, const Receipt& receipt) {
  const Moment now = environment_->clock();
  if (succeeded(receipt)) {
    if (shown.ended) drop_ending_notice(*database_, post);
    return note_shown(*database_, post.delivery, shown, now);
  }
  const Project* project = config_->find_project(post.project);
  const auto channel = config_->channels.find(post.channel);
  if (!post.ended_at || !shown.ended || project == nullptr || channel == config_->channels.end())
    return;
  const auto overdue = to_instant(now) - *post.ended_at;
  if (receipt.outcome == Receipt::Outcome::retry && overdue <= patience_with_last_edit) return;
  if (!may_tell_room(*database_, *project, to_instant(now))) return;
  Transaction transaction(*database_, Transaction::Kind::durable);
  tell_room(*database_, *project, channel->second, post, shown, to_instant(now));
  // While that message cannot be sent either, the whole channel is in trouble, and the edit may
  // work once the channel is mended.
  if (post.ending_notice == DeliveryState::delivered || overdue > give_up_last_edit)
    note_shown(*database_, post.delivery, shown, now);
  transaction.commit();
  has_queued_ = true;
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
                                 : pause_after_refused_request,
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
