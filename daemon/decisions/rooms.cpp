#include "daemon/decisions/rooms.hpp"

#include <algorithm>
#include <map>

#include "connectors/base/text.hpp"
#include "daemon/wording/call_update.hpp"

namespace regroup {
namespace {

constexpr std::chrono::days refusals_stay_recent{3};

Wait working_hours_hold(const Project& project, Instant now) {
  return project.may_speak(now) ? Wait{} : Wait{now, project.next_time_to_speak(now)};
}

// Earlier versions stored no destination, so it is taken from the channel's name or settings.
void fill_in_destination(Database& database, const Config& config, Delivery& delivery) {
  if (!delivery.destination.empty() || delivery.attempts == 0) return;
  for (const auto& [name, channel] : config.channels) {
    if (name == delivery.channel || (!config.channels.contains(delivery.channel) &&
                                     channel.version == delivery.channel_version)) {
      delivery.destination = channel.destination;
      return save_address(database, delivery);
    }
  }
}

void follow_renames(Database& database, const Config& config, const Project& project,
                    std::vector<Delivery>& deliveries) {
  std::map<std::string, std::string> new_names;
  for (Delivery& delivery : deliveries) {
    const auto leads_there = [&](const std::string& name) {
      return config.channels.at(name).destination == delivery.destination;
    };
    if (is_one_of(delivery.channel, project.notify) && leads_there(delivery.channel)) continue;
    // A message that was never tried has no destination, and follows the earlier ones.
    if (const auto successor =
            std::find_if(project.notify.begin(), project.notify.end(), leads_there);
        successor != project.notify.end())
      new_names[delivery.channel] = *successor;
    else if (!delivery.destination.empty() || !new_names.contains(delivery.channel) ||
             is_one_of(delivery.channel, project.notify))
      continue;
    delivery.channel = new_names.at(delivery.channel);
    save_address(database, delivery);
  }
}

// `copies` are the deliveries of one open call, oldest first.
void send_call_where_missing(Database& database, const Config& config, const Project& project,
                             const std::vector<Delivery>& copies, Instant now) {
  for (const std::string& name : project.notify) {
    DeliveryId original = copies.front().id;
    bool has_call = false;
    for (const Delivery& copy : copies) {
      if (copy.channel != name) continue;
      original = copy.id;
      // An unsent copy goes to wherever the channel leads by then.
      has_call |= copy.state == DeliveryState::delivered
                      ? copy.destination == config.channels.at(name).destination
                      : copy.state != DeliveryState::expired;
    }
    if (!has_call) enqueue_copy(database, original, name, working_hours_hold(project, now), now);
  }
}

}  // namespace

void follow_channels(Database& database, const Config& config, Instant now) {
  std::map<std::string, std::vector<Delivery>> by_project;
  for (Delivery& delivery : live_deliveries(database)) {
    fill_in_destination(database, config, delivery);
    by_project[delivery.project].push_back(delivery);
  }
  const std::set<std::string> open = open_threads(database);
  for (auto& [name, deliveries] : by_project) {
    const Project* project = config.find_project(name);
    if (project == nullptr) continue;
    follow_renames(database, config, *project, deliveries);
    std::erase_if(deliveries,
                  [&](const Delivery& delivery) { return !open.contains(delivery.message_id); });
    if (!deliveries.empty()) send_call_where_missing(database, config, *project, deliveries, now);
  }
  for (const auto& [name, channel] : config.channels)
    revive_refused(database, name, channel.version, now - refusals_stay_recent);
}

bool may_tell_room(Database& database, const Project& project, Instant now) {
  if (!project.alerts.working_hours_only) return true;
  // A held ending goes first, since it may make the notice needless.
  bool holds_an_ending = false;
  return project.may_speak(now) && !error_of([&] {
           holds_an_ending = load_project(database, project).state.held_ending.has_value();
         }) &&
         !holds_an_ending;
}

void tell_room(Database& database, const Project& project, const Channel& channel, const Post& post,
               const CallMessage& call, Instant now) {
  const auto say = [&](MessageEvent event) {
    Message notice = call_notice(project, call, event, now);
    if (call.ended && has_open_call(database, post.project_id))
      notice.reason = "A newer call is open.";
    enqueue(database, post.project_id, notice, {channel.name});
    return DeliveryId{database.last_id()};
  };
  if (call.ended) {
    if (post.ending_notice) return;
    const bool in_hidden_thread = channel.hides_replies && !post.handle.empty();
    const std::optional<DeliveryId> own =
        in_hidden_thread ? std::nullopt : find_ending_message(database, post);
    set_ending_notice(database, post, own ? *own : say(MessageEvent::ended));
  } else if (post.ending_notice) {
    drop_ending_notice(database, post);
    set_ending_notice(database, post, std::nullopt);
    if (post.ending_notice == DeliveryState::delivered) say(MessageEvent::reopened);
  } else if (call.acknowledged && post.stage_outdated) {
    say(MessageEvent::acknowledged);
  }
}

}  // namespace regroup
