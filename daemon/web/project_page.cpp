#include "daemon/web/project_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "connectors/base/text.hpp"
#include "daemon/report/journal_entry.hpp"
#include "daemon/report/status.hpp"
#include "daemon/report/work_list.hpp"
#include "daemon/web/html.hpp"
#include "daemon/web/project_charts.hpp"
#include "daemon/wording/explanation_sentences.hpp"
#include "daemon/wording/journal_sentences.hpp"
#include "daemon/wording/replay_sentences.hpp"
#include "daemon/wording/status_sentences.hpp"

namespace regroup {
namespace {

constexpr std::size_t calls_on_the_page = 50;
constexpr std::size_t faults_on_the_page = 25;
constexpr std::size_t listed_on_the_page = 1000;
constexpr std::size_t recommendations_on_the_page = 8;

std::string page_head(const Project& project, const Status& status, Instant now) {
  std::string figures;
  for (const auto& [name, value] :
       {std::pair{"Counted faults", faults_figure(status.faults, status.weight)},
        {"Threshold", threshold_figure(status.threshold)},
        {"Releases", releases_figure(status)},
        {"Backlog", figure(status.backlog)}}) {
    figures += "<div>" + html::element("dt", name) + html::element("dd", value) + "</div>";
  }
  return "<header>" + html::element("h1", project.name) + html::badge(name_of(status.state)) +
         (status.stale ? html::badge("stale") : "") + "</header>" +
         html::element("p", verdict(status, project.zone), "verdict") +
         html::paragraph(backlog_sentences(status)) + html::paragraph(weight_sentences(status)) +
         html::paragraph(call_sentences(status, project.zone, now)) +
         (status.faults > 0 ? html::element("p", status.explanation.why) : "") +
         html::paragraph(health_sentences(status, project.zone, now), "soft") +
         "<dl class=\"figures\">" + figures + "</dl>\n";
}

std::string faults_section(WorkList& work, const std::string& heading,
                           const WorkList::Faults& faults, std::size_t most) {
  const std::vector<WorkItem> items = work.describe(faults, most);
  std::vector<std::string> links;
  links.reserve(items.size());
  for (const WorkItem& item : items) links.push_back(item.link);
  const std::string note =
      items.empty() ? "No fault is counted now."
      : items.size() < faults.size()
          ? fmt::format(R"(The first {} of {}; "regroup faults" lists them all.)",
                        grouped(std::ssize(items)), grouped(std::ssize(faults)))
          : "Urgent faults first, then the heaviest, then the oldest.";
  return html::section(heading,
                       html::element("p", note, "soft") + html::table(fault_rows(items), links));
}

std::string work_sections(Database& database, const Project& project, const Snapshot& snapshot,
                          Instant now) {
  WorkList work(database, project, snapshot, now);
  const WorkList::Faults backlog = work.backlog();
  // A call's message links here for the whole list.
  return "<div id=\"faults\">" +
         faults_section(work, "Counted faults", work.counted(),
                        snapshot.advice.state.call ? listed_on_the_page : faults_on_the_page) +
         "</div>" +
         (backlog.empty() ? "" : faults_section(work, "Backlog", backlog, faults_on_the_page));
}

std::string recommendations_section(Database& database, const Project& project, ProjectId id,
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
                             ? "No call was due: no new fault or release found the count this "
                               "high, or the team had just ended one."
                             : "The count is below the threshold.";
    for (const auto& [at, text] : consequences(entry, project.zone))
      reason += " Then " + text + ".";
    rows.push_back({id_text(row->id), project.local_time(row->at),
                    faults_figure(row->faults, row->weight), threshold_figure(row->threshold),
                    decision_phrase(*row), reason});
  }
  return html::section(
      "Recent recommendations",
      all.empty() ? html::element("p", "None yet: the daemon stores them while it runs.", "soft")
                  : html::table(rows));
}

std::string replay_section(const Project& project, const std::optional<Replay>& replayed,
                           bool awaited) {
  const char* title = "What following the advice would have cost";
  if (!replayed) {
    return awaited
               ? html::section(
                     title,
                     html::element(
                         "p", "This is being worked out. Load the page again in a moment.", "soft"))
               : "";
  }
  return html::section(
      title,
      (awaited ? html::element("p", "The history has changed, and this is being worked out again.",
                               "soft")
               : "") +
          html::element(
              "p", fmt::format("From {} to {}, knowing at each moment only the past, regroup would "
                               "have called for {}.",
                               project.local_date(replayed->from), project.local_date(replayed->to),
                               counted(std::ssize(replayed->coordinations), "coordination"))) +
          render_chart(replay_chart(project, *replayed)) + html::table(rule_rows(*replayed)) +
          html::paragraph(comparison_sentences(*replayed)) +
          html::element("p", modelled_cost_caveat, "soft"));
}

struct Framing {
  std::string navigation;
  std::function<std::optional<Replay>(const History&)> replay_of;
  bool awaits_replay = false;
};

std::string whole_page(Database& database, const Config& config, const Project& project,
                       Instant now, const Framing& framing) {
  Transaction transaction(database, Transaction::Kind::read);
  const Snapshot snapshot = take_snapshot(database, config, project, now);
  const auto& [stored, history, advice] = snapshot;
  const Status status = status_of(database, project, snapshot, now);
  const Explanation& explanation = status.explanation;
  const Provenance& provenance = explanation.provenance;
  const std::vector<Recommendation> recommendations = load_recommendations(database, stored.id);
  const std::string lists = work_sections(database, project, snapshot, now) +
                            recommendations_section(database, project, stored.id, recommendations);
  transaction.commit();

  const std::optional<Replay> replayed = framing.replay_of(history);
  const std::string count =
      render_chart(count_chart(project, history, advice, recommendations, replayed, now));
  const Ahead ahead = charts_ahead(advice, explanation.next_coordination);
  std::string body = framing.navigation + page_head(project, status, now);
  body += html::section(
      "Faults against the threshold",
      count.empty()
          ? html::element("p", "There is no history yet. Start the daemon, or import some.", "soft")
          : count);
  if (advice.threshold)
    body += html::section("What lies ahead",
                          html::paragraph(outlook_sentences(explanation, project.zone)) +
                              render_chart(ahead.thresholds) + render_chart(ahead.chances));
  if (!history.calls.empty()) {
    const auto newest =
        std::span(history.calls).last(std::min(history.calls.size(), calls_on_the_page));
    body += html::section("Past calls", html::table(past_call_rows(newest, project)));
  }
  const auto first_call =
      std::find_if(history.calls.begin(), history.calls.end(),
                   [](const PastCall& call) { return !call.is_done_without_a_call(); });
  if (const auto observed = first_call == history.calls.end()
                                ? std::nullopt
                                : before_and_after(history, first_call->from)) {
    body += html::section(
        "Did it help?",
        html::table(before_and_after_rows(*observed, project)) +
            html::element("p",
                          "These figures are observed, not modelled. They show no cause: anything "
                          "else that changed in that time is in them too."));
  }
  body += replay_section(project, replayed, framing.awaits_replay);
  body += html::section("How releases come",
                        html::paragraph(release_sentences(provenance.release_process)) +
                            render_chart(release_fit_chart(provenance.release_process)));
  body +=
      html::section("How faults grow", html::paragraph(growth_sentences(provenance.fault_growth)) +
                                           render_chart(fault_fit_chart(project, history, advice)));
  body += lists +
          html::section("What the advice rests on", html::table(input_rows(provenance)) +
                                                        html::table(sensitivity_rows(explanation)));
  body += html::element("footer", fmt::format("Made by regroup {} on {}.", REGROUP_VERSION,
                                              project.zone.format("%Y-%m-%d %H:%M %Z", now)));
  return html::document(project.name + " - regroup", body);
}

}  // namespace

std::string project_report(Database& database, const Config& config, const Project& project,
                           Instant now) {
  return whole_page(database, config, project, now, {.replay_of = [&](const History& history) {
                      return replay(project, history, Instant{});
                    }});
}

std::string project_page(Database& database, const Config& config, const Project& project,
                         Instant now, const std::optional<Replay>& replayed, bool awaits_replay) {
  return whole_page(database, config, project, now,
                    {"<nav><a href=\"../\">All projects</a></nav>",
                     [&](const History& /*history*/) { return replayed; }, awaits_replay});
}

}  // namespace regroup
