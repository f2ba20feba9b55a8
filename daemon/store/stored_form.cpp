#include "daemon/store/stored_form.hpp"

#include "daemon/store/database.hpp"
#include "daemon/store/explanation_fields.hpp"

namespace regroup {

REGROUP_JSON_FIELDS(Progress, listed, remaining, dismissed, listed_weight, remaining_weight,
                    invalid, invalid_weight)
REGROUP_JSON_FIELDS(Call, opened, threshold, faults, list, progress, final, standing_backlog, quiet,
                    acknowledged, snoozed_until, last_snooze_end, answered_by, last_alert,
                    faults_at_last_alert, weights_version, reweighed, reminders, thread, for_sprint)
REGROUP_JSON_FIELDS(Step, kind, ended, ending, vanished, invalid, not_this_sprint, moved_to_backlog)
REGROUP_JSON_FIELDS(HeldEnding, step, at, recommendation)
REGROUP_JSON_FIELDS(Outlook, backlog, urgent, last_event, next_call)
REGROUP_JSON_FIELDS(Cooldown, from, until, crossed)
REGROUP_JSON_FIELDS(Baseline, at, known_through)
REGROUP_JSON_FIELDS(AdvisorState, UNDER_KEY(call, "episode"), baseline, UNDER_KEY(cooldown, "rest"),
                    last_call_lapsed, UNDER_KEY(last_release_compared, "last_release_judged"),
                    UNDER_KEY(release_needs_recheck, "release_in_doubt"), deferred_since, warned,
                    snoozed_until, call_waits, warning_waits, held_ending, compared_through,
                    digested_through, revision, count_version, model_version, alerts_version,
                    faults, threshold, stale, outlook, UNDER_KEY(evaluated_at, "judged_at"),
                    UNDER_KEY(next_evaluation, "review_at"))

namespace {

template <typename Value>
Value decoded(std::string_view text, const std::string& what) {
  try {
    return Json::parse(text).get<Value>();
  } catch (const std::exception&) {
    throw DamagedValue("the database holds a damaged " + what + "; restore a backup");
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
