#include "daemon/web/overview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "daemon/web/condition.hpp"
#include "daemon/web/html.hpp"
#include "daemon/web/project_summary.hpp"
#include "daemon/wording/call_sentences.hpp"

namespace regroup {
namespace {

struct Row {
  std::vector<Condition> conditions;
  double share_of_threshold = 0;
  Json view;

  [[nodiscard]] bool has(Condition wanted) const {
    return std::find(conditions.begin(), conditions.end(), wanted) != conditions.end();
  }
};

std::string line_of(const ProjectSummary& summary, const Row& row) {
  const Project& project = *summary.project;
  const AdvisorState& state = summary.stored.state;
  std::vector<std::string> sentences;
  if (row.has(Condition::no_source)) return "It has no source, and nothing was imported.";
  if (state.call && !state.call->standing_backlog)
    sentences.push_back(fmt::format("Called on {}, with {}.",
                                    project.local_date(state.call->opened),
                                    progress_phrase(state.call->progress)));
  if (row.has(Condition::coordinating) && !state.call->answered_by.empty())
    sentences.push_back(state.call->answered_by + " is on it.");
  if (row.has(Condition::snoozed)) {
    sentences.push_back(fmt::format(
        "Snoozed until {}.",
        project.local_date(*(state.call ? state.call->snoozed_until : state.snoozed_until))));
  }
  if (row.has(Condition::standing_backlog))
    sentences.emplace_back("Old faults are being counted; that is no emergency.");
  for (const SourceState& source : summary.stored.sources) {
    if (source.failing_since)
      sentences.push_back(fmt::format("The source {} has been failing since {}.", source.name,
                                      project.local_time(*source.failing_since)));
  }
  if (!state.call && !summary.past_calls.empty() && summary.past_calls.back().progress) {
    const PastCall& last = summary.past_calls.back();
    sentences.push_back(fmt::format("The last call ended on {} with {}.",
                                    project.local_date(last.to), past_call_result(last)));
  }
  return join(sentences, " ");
}

Row row_of(const ProjectSummary& summary, Instant now) {
  const AdvisorState& state = summary.stored.state;
  const Outlook& outlook = state.outlook;
  Row row{conditions_of(summary.stored, summary.outline, summary.state(), state,
                        is_too_old(summary.outline, outlook.last_event, now), now)};
  row.view = condition_view(row.conditions);
  row.view.update({{"name", summary.project->name},
                   {"link", "projects/" + url_encode(summary.project->name)},
                   {"line", line_of(summary, row)}});
  const std::optional<Recommendation>& last = summary.last;
  if (!last || row.has(Condition::no_source)) return row;
  if (last->threshold > 0)
    row.share_of_threshold = last->weight.value_or(last->faults) / *last->threshold;
  const auto add = [&](const char* name, const std::string& value) {
    row.view["figures"].push_back({{"name", name}, {"value", value}});
  };
  add("Counted", faults_figure(last->faults, last->weight));
  add("Threshold", threshold_figure(threshold_in_force(state.call, last->threshold)));
  if (outlook.backlog > 0) add("Backlog", figure(outlook.backlog));
  if (outlook.urgent > 0) add("Urgent", figure(outlook.urgent));
  return row;
}

std::string verdict_of(const std::vector<Row>& rows) {
  std::vector<std::string> sentences;
  for (const auto& [condition, one, several] :
       {std::tuple{Condition::due, "is called to coordinate", "are called to coordinate"},
        {Condition::broken, "cannot be evaluated", "cannot be evaluated"},
        {Condition::failing, "has a failing source", "have a failing source"}}) {
    const auto count = std::count_if(
        rows.begin(), rows.end(), [wanted = condition](const Row& row) { return row.has(wanted); });
    if (count > 0)
      sentences.push_back(
          fmt::format("{} {}.", counted(count, "project"), count == 1 ? one : several));
  }
  return sentences.empty() ? "No call is waiting for an answer." : join(sentences, " ");
}

}  // namespace

std::string overview_page(Database& database, const Config& config, Instant now) {
  const Transaction transaction(database, Transaction::Kind::read);
  std::vector<Row> rows;
  rows.reserve(config.projects.size());
  for (const Project& project : config.projects)
    rows.push_back(row_of(summarise(database, config, project, now), now));
  std::stable_sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) {
    return std::tie(a.conditions.front(), b.share_of_threshold) <
           std::tie(b.conditions.front(), a.share_of_threshold);
  });
  Json view{{"title", "regroup"}, {"verdict", verdict_of(rows)}};
  for (Row& row : rows) view["projects"].push_back(std::move(row.view));
  return html::page("overview.html", view);
}

}  // namespace regroup
