#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/store/projects.hpp"

// The record of what was advised, and how the team answered.
namespace regroup {

enum class RecommendationId : std::int64_t {};

struct Recommendation {
  RecommendationId id{};
  Instant at;
  int release = 0;
  int faults = 0;
  std::optional<double> threshold;
  std::string state;
  std::string event;  // What happened with it, such as "coordinate" or "clear"; mostly nothing.

  [[nodiscard]] std::string_view decision() const {
    return state == "due" || state == "coordinating" ? "coordinate" : "continue";
  }
};

struct Answer {
  std::string answer;  // ack, snooze, done or undo.
  Instant at;
  std::string who;
  std::string note;
  std::optional<Instant> until;
  RecommendationId recommendation{};
};

struct ExplainedRecommendation {
  Recommendation recommendation;
  std::string project;
  std::string reasons;  // JSON.
};

RecommendationId add_recommendation(Database& database, ProjectId project,
                                    const Recommendation& recommendation,
                                    const std::string& reasons);
[[nodiscard]] std::optional<Recommendation> last_recommendation(Database& database,
                                                                ProjectId project);
// Oldest first, as are the answers.
[[nodiscard]] std::vector<Recommendation> load_recommendations(Database& database,
                                                               ProjectId project);
[[nodiscard]] std::optional<ExplainedRecommendation> find_recommendation(Database& database,
                                                                         RecommendationId id);

void add_answer(Database& database, const Answer& answer);
[[nodiscard]] std::vector<Answer> load_answers(Database& database, ProjectId project);

// `ending` is "clear", "done" or "withdrawal"; `before` is the memory that it ended.
void add_past_episode(Database& database, ProjectId project, const Memory& before,
                      std::string_view ending, Instant now);
// If the last ending was a "done", forgets it and returns the memory from before it.
[[nodiscard]] std::optional<Memory> take_back_done(Database& database, ProjectId project);

}  // namespace regroup
