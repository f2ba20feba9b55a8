#include "daemon/store/journal.hpp"

#include <tuple>

#include "daemon/store/stored_form.hpp"

namespace regroup {
namespace {

// The three columns of a progress, which are all set or all null.
struct ProgressColumns {
  explicit ProgressColumns(const std::optional<Progress>& progress = {}) {
    if (progress)
      std::tie(listed, remaining, dismissed) =
          std::tie(progress->listed, progress->remaining, progress->dismissed);
    else
      listed = remaining = dismissed = std::nullopt;
  }
  [[nodiscard]] std::optional<Progress> value() const {
    if (!listed) return std::nullopt;
    return Progress{listed.value_or(0), remaining.value_or(0), dismissed.value_or(0)};
  }

  std::optional<int> listed = 0;
  std::optional<int> remaining = 0;
  std::optional<int> dismissed = 0;
};

template <typename... More>
bool next_recommendation(Rows& rows, Recommendation& row, More&... more) {
  ProgressColumns progress;
  if (!rows.next(row.id, row.at, row.release, row.faults, row.threshold, row.state, row.event,
                 progress.listed, progress.remaining, progress.dismissed, row.ending, row.weight,
                 more...))
    return false;
  row.progress = progress.value();
  return true;
}

std::vector<Recommendation> newest_recommendations(Database& database, ProjectId project,
                                                   int limit) {
  std::vector<Recommendation> all;
  Rows rows = database.query(
      "SELECT id, at, release, faults, threshold, state, event, listed, remaining, dismissed, "
      "ending, weight FROM recommendations WHERE project = ? ORDER BY id DESC LIMIT ?",
      project, limit);
  for (Recommendation row; next_recommendation(rows, row);) all.push_back(row);
  return {all.rbegin(), all.rend()};
}

}  // namespace

RecommendationId add_recommendation(Database& database, ProjectId project,
                                    const Recommendation& recommendation,
                                    const Explanation& explanation) {
  const ProgressColumns progress(recommendation.progress);
  database.run(
      "INSERT INTO recommendations (project, at, release, faults, threshold, state, event, listed, "
      "remaining, dismissed, ending, weight, reasons) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
      "?)",
      project, recommendation.at, recommendation.release, recommendation.faults,
      recommendation.threshold, recommendation.state, recommendation.event, progress.listed,
      progress.remaining, progress.dismissed, recommendation.ending, recommendation.weight,
      to_stored_text(explanation));
  return RecommendationId{database.last_id()};
}

std::optional<Recommendation> last_recommendation(Database& database, ProjectId project) {
  const std::vector<Recommendation> last = newest_recommendations(database, project, 1);
  return last.empty() ? std::nullopt : std::optional(last.front());
}

std::vector<Recommendation> load_recommendations(Database& database, ProjectId project) {
  return newest_recommendations(database, project, -1);
}

std::optional<ExplainedRecommendation> find_recommendation(Database& database,
                                                           RecommendationId id) {
  ExplainedRecommendation found;
  Rows rows = database.query(
      "SELECT r.id, at, release, faults, threshold, state, event, listed, remaining, dismissed, "
      "ending, weight, name, reasons FROM recommendations AS r JOIN projects ON projects.id = "
      "project WHERE r.id = ?",
      id);
  std::string_view explanation;
  if (!next_recommendation(rows, found.recommendation, found.project, explanation))
    return std::nullopt;
  if (!explanation.empty()) found.explanation = explanation_from(explanation);
  return found;
}

void add_answer(Database& database, const Answer& answer) {
  database.run(
      "INSERT INTO answers (recommendation, at, answer, who, note, until, via, channel, user) "
      "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
      answer.recommendation, answer.at, answer.kind, answer.who, answer.note, answer.until,
      answer.via, answer.channel, answer.user);
}

std::vector<Answer> load_answers(Database& database, ProjectId project) {
  std::vector<Answer> all;
  Rows rows = database.query(
      "SELECT answer, a.at, who, note, until, recommendation, via, channel, user FROM answers AS a "
      "JOIN recommendations AS r ON r.id = recommendation WHERE project = ? ORDER BY a.id",
      project);
  for (Answer row; rows.next(row.kind, row.at, row.who, row.note, row.until, row.recommendation,
                             row.via, row.channel, row.user);)
    all.push_back(row);
  return all;
}

void add_past_call(Database& database, ProjectId project, const AdvisorState& before, Ending ending,
                   Instant now) {
  const ProgressColumns progress(before.call ? std::optional(before.call->progress) : std::nullopt);
  database.run(
      "INSERT INTO past_episodes (project, opened_at, ended_at, ending, listed, remaining, "
      "dismissed, memory_before) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
      project, before.call ? before.call->opened : now, now, ending, progress.listed,
      progress.remaining, progress.dismissed, to_stored_text(before));
}

std::vector<PastCall> load_past_calls(Database& database, ProjectId project) {
  std::vector<PastCall> all;
  Rows rows = database.query(
      "SELECT opened_at, max(opened_at, ended_at), ending, listed, remaining, dismissed FROM "
      "past_episodes WHERE project = ? ORDER BY opened_at, id",
      project);
  ProgressColumns progress;
  for (PastCall call; rows.next(call.from, call.to, call.ending, progress.listed,
                                progress.remaining, progress.dismissed);) {
    call.progress = progress.value();
    all.push_back(call);
  }
  return all;
}

std::optional<AdvisorState> remove_last_done(Database& database, ProjectId project) {
  const auto before = database.value<std::optional<std::string>>(
      "DELETE FROM past_episodes WHERE ending = 'done' AND id = (SELECT max(id) FROM past_episodes "
      "WHERE project = ?) RETURNING memory_before",
      project);
  return before ? std::optional(advisor_state_from(*before)) : std::nullopt;
}

}  // namespace regroup
