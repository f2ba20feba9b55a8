#include "connectors/sources/builds/job_checks.hpp"

#include <algorithm>

namespace regroup {
namespace {

constexpr std::size_t most_due = 500;
constexpr std::size_t most_verdicts = 600;
constexpr std::size_t refreshed_in_turn = 2;

// A build has passed if all that ran in it passed. If nothing ran, it says nothing.
Build::Outcome outcome_of(const JobTally& jobs) {
  using enum Build::Outcome;
  return jobs.running > 0  ? unfinished
         : jobs.failed > 0 ? failed
         : jobs.passed > 0 ? good
                           : abandoned;
}

}  // namespace

std::optional<Build> JobChecks::resolve(const Build& listed) {
  using enum Build::Outcome;
  bool was_paused = false;
  if (const auto known = verdicts.find(listed.id); known != verdicts.end()) {
    const Verdict& verdict = known->second;
    if (!verdict.outdated && verdict.listed_outcome == listed.outcome &&
        verdict.listed_at == listed.at)
      return verdict.build;
    was_paused = verdict.listed_outcome == paused;
    verdicts.erase(known);
  }
  // A build that fails after its pause may only have been refused its approval.
  if (listed.outcome != paused && !listed.ambiguous && !(was_paused && listed.outcome == failed)) {
    due.erase(listed.id);
    return listed;
  }
  due.insert_or_assign(listed.id, listed);
  if (due.size() <= most_due) return std::nullopt;
  return due
      .extract(std::min_element(
          due.begin(), due.end(),
          [](const auto& a, const auto& b) { return a.second.order < b.second.order; }))
      .mapped();
}

Build JobChecks::decide_first(const std::optional<JobTally>& jobs) {
  const Build listed = due.extract(due.begin()).mapped();
  Build build = listed;
  if (jobs) {
    build.outcome = outcome_of(*jobs);
    build.at = jobs->last_end.value_or(listed.at);
  }
  if (build.outcome == Build::Outcome::unfinished) return build;
  verdicts[build.id] = {build, listed.outcome, listed.at};
  if (verdicts.size() > most_verdicts) {
    verdicts.erase(std::min_element(
        verdicts.begin(), verdicts.end(),
        [](const auto& a, const auto& b) { return a.second.build.order < b.second.build.order; }));
  }
  return build;
}

std::vector<Build> JobChecks::to_refresh(Instant not_before) {
  std::vector<Build> builds;
  std::map<std::string, const Build*> newest;
  for (const auto& [id, verdict] : verdicts) {
    if (verdict.listed_outcome != Build::Outcome::paused || verdict.listed_at < not_before)
      continue;
    const Build*& of_job = newest[verdict.build.job];
    if (of_job == nullptr || of_job->order < verdict.build.order) of_job = &verdict.build;
    if (id > refreshed_through && builds.size() < refreshed_in_turn)
      builds.push_back(verdict.build);
  }
  refreshed_through = builds.size() < refreshed_in_turn ? "" : builds.back().id;
  for (const auto& [job, build] : newest) builds.push_back(*build);
  return builds;
}

}  // namespace regroup
