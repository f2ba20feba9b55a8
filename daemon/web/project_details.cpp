#include "daemon/web/project_details.hpp"

#include "connectors/base/json_fields.hpp"
#include "daemon/report/journal_entry.hpp"
#include "daemon/web/html.hpp"
#include "daemon/web/project_charts.hpp"
#include "daemon/wording/explanation_sentences.hpp"
#include "daemon/wording/journal_sentences.hpp"
#include "daemon/wording/status_sentences.hpp"

namespace regroup {
namespace {

constexpr std::size_t recommendations_on_the_page = 8;

TextRows recommendation_rows(Database& database, const Project& project, ProjectId id,
                             std::span<const Recommendation> all) {
  const Journal journal(database, id);
  TextRows rows{{"Id", "Time", "Faults", "Threshold", "Decision", "Reason"}};
  for (auto row = all.rbegin(); row != all.rend() && rows.size() <= recommendations_on_the_page;
       ++row) {
    const JournalEntry entry = journal.entry(*row);
    std::string reason = row->progress && row->event != Step::Kind::coordinate
                             ? call_phrase(*row) + "."
                         : row->decision() == Decision::coordinate
                             ? find_recommendation(database, row->id)->explanation.value().why
                         : !row->threshold ? "There was no threshold."
                         : reaches(row->weight.value_or(row->faults), *row->threshold)
                             ? "The count is high enough, but this was no moment for a call."
                             : "The count is below the threshold.";
    for (const auto& [at, text] : consequences(entry, project.zone))
      reason += " Then " + text + ".";
    rows.push_back({id_text(row->id), project.local_time(row->at),
                    faults_figure(row->faults, row->weight), threshold_figure(row->threshold),
                    decision_phrase(*row), reason});
  }
  return rows;
}

}  // namespace

Json details_view(Database& database, const Project& project, const Snapshot& snapshot,
                  const Status& status, std::span<const Recommendation> recommendations,
                  Instant now) {
  const auto& [stored, history, advice] = snapshot;
  const Explanation& explanation = status.explanation;
  const Provenance& provenance = explanation.provenance;
  Json parts = Json::array();
  const auto add = [&](const char* heading, const std::vector<std::string>& texts,
                       const Chart& chart, const std::vector<TextRows>& tables) {
    Json part{{"heading", heading}, {"texts", texts}, {"chart", render_chart(chart)}};
    for (const TextRows& rows : tables) {
      if (rows.size() > 1) part["tables"].push_back(html::table(rows));
    }
    if (!texts.empty() || part.contains("tables")) parts.push_back(std::move(part));
  };
  if (status.has_data()) {
    if (!status.call)
      add("How the threshold comes about", derivation_sentences(explanation, status.threshold), {},
          {});
    if (explanation.modules)
      add("The releases to come", outlook_sentences(explanation, project.zone),
          plan_chart(advice, explanation.next_coordination), {});
    add("How faults grow", growth_sentences(provenance.fault_growth),
        fault_fit_chart(project, history, advice), {});
    add("How releases come", release_sentences(provenance.release_process),
        release_fit_chart(provenance.release_process), {class_rows(provenance.release_process)});
  }
  add("What the advice rests on", status.call ? provenance.notes : std::vector<std::string>{}, {},
      {input_rows(provenance), sensitivity_rows(explanation)});
  add("Sources and channels", health_sentences(status, project.zone, now), {}, {});
  add("Recent recommendations", {}, {},
      {recommendation_rows(database, project, stored.id, recommendations)});
  return parts;
}

}  // namespace regroup
