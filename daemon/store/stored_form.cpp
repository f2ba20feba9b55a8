#include "daemon/store/stored_form.hpp"

#include "daemon/store/database.hpp"
#include "daemon/store/explanation_fields.hpp"

namespace regroup {

REGROUP_JSON_FIELDS(Progress, listed, remaining, dismissed, listed_weight, remaining_weight)
REGROUP_JSON_FIELDS(Call, opened, threshold, faults, list, progress, final, standing_backlog, quiet,
                    acknowledged, snoozed_until, last_snooze_end, answered_by, last_alert,
                    faults_at_last_alert, weights_version, reweighed, reminders, thread)
REGROUP_JSON_FIELDS(Cooldown, from, until, crossed)
REGROUP_JSON_FIELDS(Baseline, at, known_through)

void map_fields(auto& io, MaybeConst<AdvisorState> auto& state) {
  io.field("episode", state.call);
  REGROUP_MAP_FIELDS(state, baseline, last_call_lapsed, warned, revision, count_version,
                     model_version, alerts_version, faults, threshold, stale);
  io.field("rest", state.cooldown);
  io.field("last_release_judged", state.last_release_compared);
  io.field("release_in_doubt", state.release_needs_recheck);
  io.field("judged_at", state.evaluated_at);
  io.field("review_at", state.next_evaluation);
}

namespace {

template <typename Value>
Value decoded(std::string_view text, const std::string& what) {
  try {
    return Json::parse(text).get<Value>();
  } catch (const std::exception&) {
    throw StoreError("the database holds a damaged " + what + "; restore a backup");
  }
}

}  // namespace

std::string to_stored_text(const AdvisorState& state) { return dump_json(state); }
std::string to_stored_text(const Explanation& explanation) { return dump_json(explanation); }

AdvisorState advisor_state_from(std::string_view stored_text) {
  return decoded<AdvisorState>(stored_text, "project state");
}
Explanation explanation_from(std::string_view stored_text) {
  return decoded<Explanation>(stored_text, "recommendation");
}

}  // namespace regroup
