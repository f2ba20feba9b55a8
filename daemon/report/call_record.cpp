#include "daemon/report/call_record.hpp"

#include <algorithm>

namespace regroup {

std::vector<CallRecord> load_call_records(Database& database, const StoredProject& stored) {
  std::vector<CallRecord> calls;
  for (const PastCall& call : load_past_calls(database, stored.id)) {
    if (!call.is_done_without_a_call())
      calls.push_back({call.from, call.to, call.ending, call.progress});
  }
  if (const std::optional<Call>& open = stored.state.call)
    calls.push_back({.opened = open->opened, .progress = open->progress});
  for (const Answer& answer : load_answers(database, stored.id)) {
    const auto call = std::find_if(calls.begin(), calls.end(), [&](const CallRecord& each) {
      return each.opened <= answer.at && answer.at <= each.ended.value_or(answer.at);
    });
    if (call != calls.end()) call->answers.push_back(answer);
  }
  return calls;
}

}  // namespace regroup
