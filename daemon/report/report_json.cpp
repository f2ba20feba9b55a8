#include "daemon/report/report_json.hpp"

#include "daemon/store/explanation_fields.hpp"

namespace regroup {

REGROUP_JSON_FIELDS(RollingAnswer::Phase, from_release, from_hours, threshold)
REGROUP_JSON_FIELDS(PlannedAnswer::AtTime, elapsed_hours, thresholds)
REGROUP_JSON_FIELDS(policy::FixedSchedule, expected_cost, releases)
REGROUP_JSON_FIELDS(ChannelCheck, channel, ok, detail)

namespace {

void add_progress(FieldWriter& io, const std::optional<Progress>& progress) {
  io.field("listed", progress ? Json(progress->listed) : Json());
  io.field("remaining", progress ? Json(progress->remaining) : Json());
  io.field("dismissed", progress ? Json(progress->dismissed) : Json());
}

Json open_call_json(const Status& status) {
  Json json;
  if (!status.call) return json;
  FieldWriter io{json};
  REGROUP_MAP_FIELDS(*status.call, opened, threshold, final, snoozed_until, standing_backlog);
  REGROUP_MAP_FIELDS(status, announced, lapses_at);
  add_progress(io, status.call->progress);
  return json;
}

Json pace_json(const std::optional<Pace>& pace, Hours week) {
  if (!pace) return nullptr;
  Json dates = Json::array();
  for (const Replay::Point& point : pace->replayed.coordinations) dates.push_back(point.at);
  return {{"switch_hours", pace->switch_hours},
          {"every_weeks", pace->every ? Json(*pace->every / week) : Json()},
          {"coordinations", dates},
          {"modelled_cost", pace->cost},
          {"modelled_cost_at_present_prices", pace->cost_at_present_prices}};
}

}  // namespace

void map_fields(FieldWriter& io, const PastCall& call) {
  io.field("opened", call.from);
  io.field("ended", call.to);
  io.field("outcome", call.ending);
  add_progress(io, call.progress);
}

void map_fields(FieldWriter& io, const Status::SourceHealth& source) {
  REGROUP_MAP_FIELDS(source.state, name, synced);
  io.field("last_good_poll", source.state.last_good);
  io.field("failing_since", source.state.failing_since);
  io.field("error", source.state.error.empty() ? Json() : Json(source.state.error));
  io.field("resumes", source.resumes);
  io.field("notes", source.notes);
}

void map_fields(FieldWriter& io, const Status::Undelivered& trouble) {
  REGROUP_MAP_FIELDS(trouble.delivery, channel, event, state, attempts, detail);
  io.field("next_attempt", trouble.next_attempt);
}

void map_fields(FieldWriter& io, const Status::UnreadAnswers& trouble) {
  REGROUP_MAP_FIELDS(trouble, channel, since, detail);
}

void map_fields(FieldWriter& io, const Status& status) {
  REGROUP_MAP_FIELDS(status, project, state, releases, faults, backlog, urgent_faults, threshold,
                     stale);
  REGROUP_MAP_FIELDS(status.explanation, modules, rolling, why, no_threshold, threshold_rule,
                     plain_threshold, rare_release_factor, threshold_range, next_coordination,
                     expected_remaining_cost);
  io.field("notes", status.explanation.provenance.notes);
  if (!status.error.empty()) io.field("error", status.error);
  io.field_if_set("weighted_faults", status.weight);
  if (status.weight) io.field("unweighted_priorities", status.unweighted);
  io.field_if_set("adjustment", status.explanation.adjustment);
  io.field("decide", status.any_time ? "any_time" : "at_release");
  io.field("counting_since", status.counting_since);
  REGROUP_MAP_FIELDS(status, last_event, snoozed_until, next_planning);
  io.field_if_set("sprint_allowance", status.explanation.sprint_allowance);
  io.field("episode", open_call_json(status));
  io.field("last_episode", status.last_call);
  REGROUP_MAP_FIELDS(status, rest_until, recommendation, synced, sources, undelivered,
                     unread_answers, daemon_running);
}

void map_fields(FieldWriter& io, const Answer& answer) {
  io.field("answer", answer.kind);
  io.field("at", answer.at);
  io.field("by", answer.who);
  REGROUP_MAP_FIELDS(answer, note, until, via);
  io.field("channel", answer.channel.empty() ? Json() : Json(answer.channel));
  io.field("user", answer.user.empty() ? Json() : Json(answer.user));
}

void map_fields(FieldWriter& io, const CallRecord& call) {
  REGROUP_MAP_FIELDS(call, opened, ended, outcome, answers);
  add_progress(io, call.progress);
}

void map_fields(FieldWriter& io, const Delivery& delivery) {
  io.field("id", delivery.message_id);
  REGROUP_MAP_FIELDS(delivery, event, channel, state, at, attempts, detail);
}

void map_fields(FieldWriter& io, const JournalEntry& entry) {
  const Recommendation& row = entry.recommendation;
  REGROUP_MAP_FIELDS(row, id, at, release, faults, threshold);
  io.field_if_set("weighted_faults", row.weight);
  io.field("decision", row.decision());
  io.field("state", row.state);
  io.field("event", row.event == Step::Kind::none ? Json() : Json(row.event));
  add_progress(io, row.progress);
  io.field("outcome", row.ending);
  REGROUP_MAP_FIELDS(entry, answers, deliveries);
}

void map_fields(FieldWriter& io, const RollingAnswer& answer) {
  io.field("rolling", true);
  REGROUP_MAP_FIELDS(answer, threshold, cost_per_release);
  io.field("rare_release_factor",
           answer.cost_per_release ? Json(answer.rare_release_factor) : Json(1));
  if (!answer.phases.empty()) io.field("phases", answer.phases);
}

void map_fields(FieldWriter& io, const PlannedAnswer& answer) {
  io.field("rolling", false);
  io.field("modules", answer.thresholds.size());
  REGROUP_MAP_FIELDS(answer, expected_cost, expected_coordinations, saving);
  io.field("estimated_error",
           Json{{"thresholds", answer.threshold_error}, {"expected_cost", answer.cost_error}});
  REGROUP_MAP_FIELDS(answer, fixed_schedule, thresholds);
  io.field("coordination_probability", answer.chances);
  if (!answer.thresholds_by_time.empty()) io.field("thresholds_by_time", answer.thresholds_by_time);
}

void map_fields(FieldWriter& io, const PolicyAnswer& answer) {
  if (!answer.key.empty()) {
    REGROUP_MAP_FIELDS(answer, key, value);
  }
  io.part_if_set("threshold", answer.rolling);
  io.part_if_set("thresholds", answer.planned);
  io.field_if_set("no_answer", answer.no_answer);
}

void map_fields(FieldWriter& io, const SourceCheck& check) {
  REGROUP_MAP_FIELDS(check, project, source);
  io.field("ok", check.probe.has_value());
  if (!check.probe) return io.field("error", check.probe.error().message);
  io.field("faults", check.probe->faults.size());
  io.field("releases", check.probe->releases.size());
  io.field("modules", check.probe->scope);
  io.field("warnings", check.probe->warnings);
  Json& samples = io.json["samples"] = Json::array();
  for (const Event& event : check.samples()) {
    samples.push_back({{"kind", event.kind},
                       {"label", event.label},
                       {"title", event.title},
                       {"at", event.at},
                       {"closed_at", event.closed_at}});
  }
}

namespace {

std::string printed(const Json& json) { return dump_json(json, 2); }

}  // namespace

std::string json_text(const Status& status) { return printed(status); }
std::string json_text(const std::vector<Status>& statuses) { return printed(statuses); }
std::string json_text(const std::vector<JournalEntry>& entries) { return printed(entries); }
std::string json_text(const std::vector<CallRecord>& calls) { return printed(calls); }
std::string json_text(const PolicyAnswer& answer) { return printed(answer); }
std::string json_text(const std::vector<PolicyAnswer>& sweep) { return printed(sweep); }

std::string json_text(const ExplainedEntry& explained) {
  Json json = explained.entry;
  json["project"] = explained.project;
  json["pruned"] = !explained.explanation;
  if (!explained.explanation) {
    const Json fields = Explanation{};
    for (const auto& field : fields.items()) json[field.key()] = nullptr;
    return printed(json);
  }
  json.update(*explained.explanation);
  json["counted"] = Json::array();
  for (const Event& fault : explained.counted) {
    json["counted"].push_back({{"id", fault.id},
                               {"label", fault.label},
                               {"title", fault.title},
                               {"link", fault.link},
                               {"opened", fault.at},
                               {"closed", fault.closed_at}});
  }
  return printed(json);
}

std::string json_text(const CheckResult& check) {
  Json json{{"ok", check.ok()}};
  FieldWriter io{json};
  REGROUP_MAP_FIELDS(check, file, database, warnings, sources, channels);
  return printed(json);
}

std::string json_text(const Project& project, std::optional<double> threshold,
                      const Explanation& explanation) {
  Json json{{"project", project.name}, {"threshold", threshold}};
  FieldWriter io{json};
  REGROUP_MAP_FIELDS(explanation, threshold_range, threshold_rule, plain_threshold,
                     rare_release_factor, sensitivity);
  REGROUP_MAP_FIELDS(explanation, IF_SET(adjustment), IF_SET(sprint_allowance));
  REGROUP_MAP_FIELDS(explanation.provenance, fitted_to, release_process, fault_growth, inputs,
                     notes);
  return printed(json);
}

std::string json_text(const policy::StaffingPlan& plan, Hours deadline) {
  Json json{{"team_size", plan.smallest_team},
            {"deadline_hours", deadline.count()},
            {"compromise", nullptr},
            {"options", Json::array()}};
  if (plan.compromise)
    json["compromise"] = {{"team_size", plan.compromise->size},
                          {"last_coordination", plan.compromise->last_coordination},
                          {"shipped_faults", plan.compromise->shipped_faults}};
  for (const policy::TeamOption& option : plan.options) {
    json["options"].push_back({{"team_size", option.size},
                               {"mean_gap_hours", option.mean_gap.count()},
                               {"coordination_hours", option.coordination_effort},
                               {"duration_hours", option.duration.count()},
                               {"meets_deadline", option.duration <= deadline}});
  }
  return printed(json);
}

std::string json_text(const Project& project, const std::optional<Replay>& replayed) {
  Json json{{"project", project.name},        {"from", nullptr},         {"to", nullptr},
            {"coordinations", Json::array()}, {"alerts", Json::array()}, {"rules", Json::array()}};
  if (!replayed) return printed(json);
  json.update({{"from", replayed->from}, {"to", replayed->to}});
  for (const Replay::Point& point : replayed->coordinations) {
    json["coordinations"].push_back(point.at);
    json["alerts"].push_back({{"at", point.at},
                              {"release", point.release},
                              {"faults", point.faults},
                              {"threshold", point.threshold}});
    if (project.weights) json["alerts"].back()["weighted_faults"] = point.weight;
  }
  const double best = replayed->cost_of("best_cap").cost;
  for (const RuleCost& rule : replayed->costs) {
    json["rules"].push_back({{"rule", rule.rule},
                             {"label", rule.label},
                             {"coordinations", rule.coordinations},
                             {"fault_weeks", rule.fault_weeks},
                             {"modelled_cost", rule.cost},
                             {"ratio_to_best_cap", best > 0 ? Json(rule.cost / best) : Json()}});
  }
  return printed(json);
}

std::string json_text(const Project& project, const Calibration& calibration) {
  const Hours week = project.calendar.week();
  const std::optional<Pace>& nearest = calibration.nearest;
  const bool found = calibration.outcome == Calibration::Outcome::found;
  Json json{{"project", project.name},
            {"outcome", calibration.outcome},
            {"wanted_weeks", calibration.wanted / week},
            {"usable_weeks", calibration.usable / week},
            {"from", nearest ? Json(nearest->replayed.from) : Json()},
            {"to", nearest ? Json(nearest->replayed.to) : Json()},
            {"switch_hours", nullptr},
            {"every_weeks", nullptr},
            {"coordinations", Json::array()},
            {"modelled_cost", nullptr},
            {"modelled_cost_at_present_prices", nullptr},
            {"present", pace_json(calibration.present, week)},
            {"nearest", found ? Json() : pace_json(nearest, week)}};
  if (found) json.update(pace_json(nearest, week));
  return printed(json);
}

}  // namespace regroup
