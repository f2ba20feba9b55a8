#include "daemon/store/stored_form.hpp"

#include "daemon/store/database.hpp"
#include "daemon/store/explanation_fields.hpp"

namespace regroup {

REGROUP_JSON_FIELDS(Progress, listed, remaining, dismissed, listed_weight, remaining_weight)
REGROUP_JSON_FIELDS(Call, opened, threshold, faults, list, progress, final, standing_backlog, quiet,
                    acknowledged, snoozed_until, last_snooze_end, answered_by, last_alert,
                    faults_at_last_alert, weights_version, reweighed, reminders, thread)
REGROUP_JSON_FIELDS(Rest, from, until, crossed)
REGROUP_JSON_FIELDS(Baseline, at, known_through)

void map_fields(auto& io, MaybeConst<Memory> auto& memory) {
  io.field("episode", memory.call);
  REGROUP_MAP_FIELDS(memory, baseline, rest, last_call_lapsed, last_release_judged,
                     release_in_doubt, warned, revision, count_version, model_version,
                     alerts_version, faults, threshold, stale, judged_at);
  io.field("review_at", memory.judge_again_at);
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

std::string to_stored_text(const Memory& memory) { return dump_json(memory); }
std::string to_stored_text(const Explanation& explanation) { return dump_json(explanation); }

Memory memory_from(std::string_view stored_text) {
  return decoded<Memory>(stored_text, "project state");
}
Explanation explanation_from(std::string_view stored_text) {
  return decoded<Explanation>(stored_text, "recommendation");
}

}  // namespace regroup
