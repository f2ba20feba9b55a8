#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/advisor/explanation.hpp"
#include "daemon/store/projects.hpp"

// The record of what was advised, and how the team answered.
namespace regroup {

enum class RecommendationId : std::int64_t {};

enum class Decision { go_on, coordinate };
constexpr auto names_of(Decision /*tag*/) { return name_table("continue", "coordinate"); }

enum class AnswerKind { ack, snooze, done, undo, unsnooze };
constexpr auto names_of(AnswerKind /*tag*/) {
  return name_table("ack", "snooze", "done", "undo", "unsnooze");
}

enum class AnswerWay { cli, reaction, link };
constexpr auto names_of(AnswerWay /*tag*/) { return name_table("cli", "reaction", "link"); }

inline constexpr std::size_t most_name_length = 100;

struct Recommendation {
  RecommendationId id{};
  Instant at;
  int release = 0;
  int faults = 0;
  std::optional<double> threshold;
  State state = State::learning;
  Step::Kind event = Step::Kind::none;  // The step that was taken with this advice.
  std::optional<Progress> progress;     // Of the call that was open, or ended with it.
  std::optional<Ending> ending;
  std::optional<double> weight;  // The faults' total weight, if weights are set.

  [[nodiscard]] Decision decision() const {
    return state == State::due || state == State::coordinating ? Decision::coordinate
                                                               : Decision::go_on;
  }
};

struct Answer {
  AnswerKind kind = AnswerKind::ack;
  Instant at;
  std::string who;
  std::string note;
  std::optional<Instant> until;
  RecommendationId recommendation{};
  AnswerWay via = AnswerWay::cli;
  std::string channel;  // `channel` and `user` are set for a reaction.
  std::string user;
  std::string thread;  // The call that it is for; empty for whichever is open. Not stored.
  // For a reaction: when it was made, or else the earliest that it can have been. Not stored.
  std::optional<Instant> given_after;
};

struct ExplainedRecommendation {
  Recommendation recommendation;
  std::string project;
  std::optional<Explanation> explanation;  // Unset once it is pruned.
};

RecommendationId add_recommendation(Database& database, ProjectId project,
                                    const Recommendation& recommendation,
                                    const Explanation& explanation);
[[nodiscard]] std::optional<Recommendation> last_recommendation(Database& database,
                                                                ProjectId project);
// Oldest first, as are the answers.
[[nodiscard]] std::vector<Recommendation> load_recommendations(Database& database,
                                                               ProjectId project);
[[nodiscard]] std::optional<ExplainedRecommendation> find_recommendation(Database& database,
                                                                         RecommendationId id);

void add_answer(Database& database, const Answer& answer);
[[nodiscard]] std::vector<Answer> load_answers(Database& database, ProjectId project);

// `before` is the state just before the ending, with the call's progress brought up to date.
void add_past_call(Database& database, ProjectId project, const AdvisorState& before, Ending ending,
                   Instant now);
// Oldest first.
[[nodiscard]] std::vector<PastCall> load_past_calls(Database& database, ProjectId project);
// If the last ending was a "done", forgets it and returns the state from before it.
[[nodiscard]] std::optional<AdvisorState> remove_last_done(Database& database, ProjectId project);

}  // namespace regroup
