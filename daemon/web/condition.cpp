#include "daemon/web/condition.hpp"

#include <algorithm>
#include <array>

#include "connectors/base/json_fields.hpp"
#include "connectors/channels/message.hpp"

namespace regroup {
namespace {

struct Badge {
  const char* mark;  // For readers who cannot tell the colours apart.
  const char* label;
  Tone tone;
};

constexpr std::array<Badge, 13> badges_in_order{{{"✕", "Cannot be evaluated", Tone::alarm},
                                                 {"●", "Called to coordinate", Tone::alarm},
                                                 {"▲", "A source is failing", Tone::warning},
                                                 {"≡", "Standing backlog", Tone::warning},
                                                 {"○", "No source", Tone::warning},
                                                 {"△", "Stale", Tone::warning},
                                                 {"►", "Coordinating", Tone::working},
                                                 {"‖", "Snoozed", Tone::paused},
                                                 {"◆", "At the threshold", Tone::warning},
                                                 {"↻", "First sync", Tone::plain},
                                                 {"□", "Old data", Tone::plain},
                                                 {"…", "Learning", Tone::plain},
                                                 {"✓", "Building", Tone::good}}};

}  // namespace

std::vector<Condition> conditions_of(const StoredProject& stored, const History& outline,
                                     State state, const AdvisorState& advisor, bool data_is_old,
                                     Instant now) {
  using enum Condition;
  if (stored.sources.empty() && stored.imports.empty()) return {no_source};
  std::vector<Condition> found;
  if (!stored.error.empty()) found.push_back(broken);
  if (std::any_of(stored.sources.begin(), stored.sources.end(),
                  [](const SourceState& source) { return source.failing_since; }))
    found.push_back(failing);
  else if (outline.stale)
    found.push_back(outline.synced ? stale : syncing);
  const std::optional<Call>& call = advisor.call;
  if ((call ? call->snoozed_until : advisor.snoozed_until) > now)
    found.push_back(snoozed);
  else if (call)
    found.push_back(call->standing_backlog ? standing_backlog
                    : call->acknowledged   ? coordinating
                                           : due);
  else if (advisor.threshold && reaches(advisor.faults, *advisor.threshold))
    found.push_back(at_threshold);
  if (found.empty())
    found.push_back(data_is_old ? old_data : state == State::learning ? learning : building);
  std::sort(found.begin(), found.end());
  return found;
}

Json condition_view(const std::vector<Condition>& conditions) {
  Json badges = Json::array();
  for (const Condition condition : conditions) {
    const Badge& badge = badges_in_order.at(static_cast<std::size_t>(condition));
    badges.push_back({{"mark", badge.mark}, {"label", badge.label}, {"tone", badge.tone}});
  }
  return {{"tone", badges.front()["tone"]}, {"badges", badges}};
}

}  // namespace regroup
