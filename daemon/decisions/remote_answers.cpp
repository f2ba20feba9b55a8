#include "daemon/decisions/remote_answers.hpp"

#include <algorithm>
#include <tuple>

#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

bool try_answer(Database& database, const Config& config, const Project& project,
                const Answer& answer) {
  try {
    give_answer(database, config, project, answer);
    return true;
  } catch (const AnswerRefused&) {
    return false;
  }
}

// An "ack" adds nothing while the last one holds. A later snooze does: it runs from its own time.
bool repeats(const Answer& answer, const Answer& last, const Call& call) {
  constexpr std::chrono::minutes resubmission_time{10};
  if (std::tie(last.kind, last.via, last.who, last.note) !=
      std::tie(answer.kind, answer.via, answer.who, answer.note))
    return false;
  if (answer.kind == AnswerKind::ack) return call.acknowledged.has_value();
  return answer.kind == AnswerKind::snooze && call.snoozed_until &&
         (!answer.until || answer.until == last.until) && answer.at - last.at < resubmission_time;
}

}  // namespace

std::vector<Answer> take_reactions(Database& database, const Config& config, const Post& post,
                                   ReadReactions reactions, Instant now) {
  std::vector<Answer> taken;
  const Project* project = config.find_project(post.project);
  if (project == nullptr) return taken;
  const std::vector<std::string>& allowed = config.channels.at(post.channel).answer_by;
  std::stable_sort(reactions.all.begin(), reactions.all.end(), [](const auto& a, const auto& b) {
    return std::tie(a.at, a.kind) < std::tie(b.at, b.kind);
  });
  const SeenReactions seen(database, post);
  if (seen.are_same_as(reactions.all)) return taken;
  Transaction transaction(database, Transaction::Kind::durable);
  save_reactions(database, post, reactions.all);
  for (const Reaction& reaction : reactions.all) {
    if (!seen.is_new(reaction)) continue;
    const std::string& name = reactions.names[reaction.user];
    if (!allowed.empty() &&
        std::find(allowed.begin(), allowed.end(), reaction.user) == allowed.end())
      continue;
    const Answer answer{
        .kind = *named<AnswerKind>(name_of(reaction.kind)),
        .at = now,
        .who = shorten(one_line(name.empty() ? reaction.user : name), most_name_length),
        .via = AnswerWay::reaction,
        .channel = post.channel,
        .user = shorten(one_line(reaction.user), most_name_length),
        .thread = post.thread,

        // The last read did not see the reaction, so an earlier time comes from a wrong clock.
        .given_after = to_instant(std::max(post.good_read_at, reaction.at.value_or(Moment{})))};
    if (try_answer(database, config, *project, answer)) taken.push_back(answer);
  }
  transaction.commit();
  return taken;
}

bool take_link_answer(Database& database, const Config& config, const std::string& project_name,
                      const Answer& answer) {
  const Project* project = config.find_project(project_name);
  if (project == nullptr) return false;
  const StoredProject stored = load_project(database, *project);
  const std::optional<Call>& call = stored.state.call;
  if (!call || call->thread != answer.thread) return false;
  const std::vector<Answer> earlier = load_answers(database, stored.id);
  return (!earlier.empty() && repeats(answer, earlier.back(), *call)) ||
         try_answer(database, config, *project, answer);
}

}  // namespace regroup
