#include "daemon/review/standing.hpp"

#include <map>

#include "connectors/base/json_fields.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/outbox.hpp"

namespace regroup {
namespace {

// Whether a source that should give this kind of event has never answered.
bool awaits(const Project& project, const StoredProject& stored, bool Source::*gives) {
  for (std::size_t i = 0; i < project.sources.size(); ++i) {
    if (project.sources[i].*gives && !stored.sources[i].last_good) return true;
  }
  return false;
}

Json sources_json(const StoredProject& stored, Instant now) {
  Json sources = Json::array();
  for (const SourceState& source : stored.sources) {
    sources.push_back(
        {{"name", source.name},
         {"synced", source.synced},
         {"last_good_poll", source.last_good},
         {"failing_since", source.failing_since},
         {"error", source.error.empty() ? Json() : Json(source.error)},
         {"resumes", source.wait.holds(now) ? Json(to_instant(source.wait.until)) : Json()}});
  }
  return sources;
}

// For each channel, the trouble since its last delivered message.
Json undelivered_json(Database& database, const Project& project, ProjectId id, Instant now) {
  std::map<std::string, Delivery> troubles;
  for (const Delivery& delivery : load_deliveries(database, id)) {
    const bool blocked =
        troubles.contains(delivery.channel) && troubles[delivery.channel].state == "pending";
    if (delivery.state == "delivered")
      troubles.erase(delivery.channel);
    else if (delivery.state != "superseded" && !blocked)
      troubles[delivery.channel] = delivery;
  }
  Json list = Json::array();
  for (const std::string& channel : project.notify) {
    if (!troubles.contains(channel)) continue;
    const Delivery& delivery = troubles[channel];
    list.push_back({{"channel", channel},
                    {"event", delivery.event},
                    {"state", delivery.state},
                    {"attempts", delivery.attempts},
                    {"detail", delivery.detail},
                    {"next_attempt", delivery.state == "pending" && delivery.wait.holds(now)
                                         ? Json(to_instant(delivery.wait.until))
                                         : Json()}});
  }
  return list;
}

Json episode_json(const Snapshot& snapshot) {
  const std::optional<Episode>& episode = snapshot.advice.memory.episode;
  if (!episode) return nullptr;
  return {{"opened", episode->opened},
          {"threshold", episode->threshold},
          {"final", episode->final},
          {"snoozed_until", episode->snoozed_until},
          {"announced", snapshot.stored.memory.episode.has_value()}};
}

}  // namespace

Json standing_of(Database& database, const Project& project, const Snapshot& snapshot,
                 const Json& reasons, Instant now) {
  const auto& [stored, history, advice] = snapshot;
  const bool faults_known =
      !history.faults.empty() || !awaits(project, stored, &Source::gives_faults);
  const bool releases_known =
      !history.releases.empty() || !awaits(project, stored, &Source::gives_releases);
  const std::optional<Recommendation> last = last_recommendation(database, stored.id);
  Json standing{{"project", project.name},
                {"state", name_of(advice.state())},
                {"releases", releases_known ? Json(advice.position.release) : Json()},
                {"faults", faults_known ? Json(advice.faults()) : Json()},
                {"backlog", faults_known ? Json(advice.backlog) : Json()},
                {"threshold", advice.threshold_value()},
                {"stale", history.stale}};
  for (const char* key : {"modules", "rolling", "why", "no_threshold", "threshold_rule",
                          "plain_threshold", "rare_release_factor", "threshold_range",
                          "next_coordination", "expected_remaining_cost", "notes"}) {
    standing[key] = reasons.at(key);
  }
  standing.update(
      {{"decide", project.any_time ? "any_time" : "at_release"},
       {"counting_since", std::max(history.start, advice.memory.baseline.at)},
       {"last_event", advice.fitted_to},
       {"episode", episode_json(snapshot)},
       {"recommendation", last ? Json(last->id) : Json()},
       {"synced", history.synced},
       {"sources", sources_json(stored, now)},
       {"undelivered", undelivered_json(database, project, stored.id, now)},
       {"daemon_running", !database.path().empty() && daemon_is_running(database.path())}});
  return standing;
}

JsonView view_of(const Json& json) { return JsonView::parse(dump_json(json)).value(); }

}  // namespace regroup
