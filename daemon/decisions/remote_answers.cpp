#include "daemon/decisions/remote_answers.hpp"

#include <algorithm>
#include <tuple>

#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

bool try_answer(Database& database, const Config& config, const Project& project, Answer answer) {
  if (answer.kind == AnswerKind::snooze)
    answer.until = project.calendar.after(answer.at, project.calendar.week());
  try {
    give_answer(database, config, project, answer);
    return true;
  } catch (const AnswerRefused&) {
    return false;
  }
}

}  // namespace

std::vector<Answer> take_reactions(Database& database, const Config& config, const Post& post,
                                   std::vector<NamedReaction> reactions, Instant now) {
  std::vector<Answer> taken;
  const Project* project = config.find_project(post.project);
  if (project == nullptr) return taken;
  const std::vector<std::string>& allowed = config.channels.at(post.channel).answer_by;
  std::stable_sort(reactions.begin(), reactions.end(), [](const auto& a, const auto& b) {
    return std::tie(a.reaction.at, a.reaction.kind) < std::tie(b.reaction.at, b.reaction.kind);
  });
  Transaction transaction(database, Transaction::Kind::durable);
  for (const auto& [reaction, name] : reactions) {
    if (!add_reaction(database, post, reaction)) continue;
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
        .thread = post.thread};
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
  const bool repeats = !earlier.empty() && (call->acknowledged || call->snoozed_until) &&
                       std::tie(earlier.back().kind, earlier.back().who, earlier.back().note) ==
                           std::tie(answer.kind, answer.who, answer.note);
  return repeats || try_answer(database, config, *project, answer);
}

}  // namespace regroup
