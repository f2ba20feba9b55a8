#include "daemon/web/overview.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/schedule.hpp"
#include "daemon/store/event_reader.hpp"
#include "daemon/store/outbox.hpp"
#include "daemon/web/html.hpp"
#include "daemon/wording/call_sentences.hpp"
#include "daemon/wording/status_sentences.hpp"

namespace regroup {
namespace {

struct ProjectSummary {
  const Project* project;
  std::vector<SourceState> sources;
  bool stale = false;
  std::optional<Recommendation> last;
  std::optional<Call> call;
  std::vector<PastCall> past_calls;

  [[nodiscard]] State state() const { return last ? last->state : State::learning; }
  [[nodiscard]] std::string call_cell() const {
    if (call) return progress_phrase(call->progress);
    return past_calls.empty() ? "-"
                              : fmt::format("last: {}", ending_phrase(past_calls.back().ending));
  }
  // Higher is more urgent.
  [[nodiscard]] std::tuple<bool, bool, bool, double> urgency() const {
    return {
        state() == State::due, state() == State::coordinating, stale,
        last && last->threshold > 0 ? last->weight.value_or(last->faults) / *last->threshold : 0};
  }
};

std::vector<ProjectSummary> summarise_projects(Database& database, const Config& config,
                                               Instant now) {
  std::vector<ProjectSummary> summaries;
  for (const Project& project : config.projects) {
    const StoredProject stored = load_sources(database, project);
    ProjectSummary& summary = summaries.emplace_back(ProjectSummary{&project, stored.sources});
    const std::optional<std::string> error = error_of([&] {
      summary.last = last_recommendation(database, stored.id);
      summary.past_calls = load_past_calls(database, stored.id);
      summary.call = load_project(database, project).state.call;
    });
    summary.stale = error || !stored.error.empty() ||
                    outline_history(project, stored, config.poll_interval, now).stale;
  }
  return summaries;
}

std::string metric_label(std::string_view name, std::string_view value) {
  return fmt::format(
      "{}=\"{}\"", name,
      replace_all(replace_all(replace_all(value, "\\", "\\\\"), "\"", "\\\""), "\n", "\\n"));
}

class Metric {
 public:
  Metric(std::string_view name, std::string_view help)
      : name_(name),
        text_(fmt::format("# HELP regroup_{0} {1}\n# TYPE regroup_{0} {2}\n", name, help,
                          name.ends_with("_total") ? "counter" : "gauge")) {}

  template <typename Number>
  void add(const std::string& labels, Number value) {
    text_ += fmt::format("regroup_{}{{{}}} {}\n", name_, labels, +value);
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string_view name_;
  std::string text_;
};

}  // namespace

std::string overview_page(Database& database, const Config& config, Instant now) {
  const Transaction transaction(database, Transaction::Kind::read);
  std::vector<ProjectSummary> summaries = summarise_projects(database, config, now);
  std::stable_sort(
      summaries.begin(), summaries.end(),
      [](const ProjectSummary& a, const ProjectSummary& b) { return a.urgency() > b.urgency(); });
  TextRows rows{{"Project", "State", "Faults", "Threshold", "Releases", "Call", "Last change"}};
  std::vector<std::string> links;
  for (const ProjectSummary& summary : summaries) {
    const std::optional<Recommendation>& last = summary.last;
    rows.push_back({summary.project->name, state_phrase(summary.state(), summary.stale),
                    last ? faults_figure(last->faults, last->weight) : "-",
                    last && last->threshold ? threshold_figure(last->threshold) : "-",
                    last ? grouped(last->release) : "-", summary.call_cell(),
                    last ? format_span(now - last->at) + " ago" : "not synced yet"});
    links.push_back("projects/" + url_encode(summary.project->name));
  }
  const auto due =
      std::count_if(summaries.begin(), summaries.end(),
                    [](const ProjectSummary& summary) { return summary.state() == State::due; });
  return html::document("regroup",
                        html::element("h1", "regroup") +
                            html::element("p",
                                          due == 0 ? "No project is due to coordinate."
                                                   : fmt::format("{} should coordinate now.",
                                                                 counted(due, "project")),
                                          "verdict") +
                            html::section("Projects", html::table(rows, links)));
}

Gate gate_of(Database& database, const Project& project, Instant now) {
  const std::optional<Call> call = load_project(database, project).state.call;
  if (!call) return {false, project.name + ": no call is open."};
  if (call->snoozed_until > now)
    return {false, fmt::format("{}: the call is snoozed until {}.", project.name,
                               project.local_date(*call->snoozed_until))};
  if (is_sprint_call(*call, project)) {
    if (const Instant shuts = half_way(project, *project.sprints, call->opened); now < shuts)
      return {false,
              fmt::format("{}: a call is open, and shuts this gate on {} unless it has ended.",
                          project.name, project.local_date(shuts))};
  }
  return {true, fmt::format("{}: the team is called to fix faults, with {}.", project.name,
                            progress_phrase(call->progress))};
}

std::string metrics_text(Database& database, const Config& config, Instant now) {
  const Transaction transaction(database, Transaction::Kind::read);
  Metric build("build_info", "The running version.");
  Metric faults("faults", "Open faults that count toward the threshold.");
  Metric weighted("weighted_faults", "The sum of their weights, where weights are set.");
  Metric threshold("threshold", "The count at which the team should coordinate.");
  Metric releases("releases", "Releases since the project's start.");
  Metric state("state", "1 for the state that the project is in.");
  Metric listed("call_listed", "Faults on the open call's list.");
  Metric remaining("call_remaining", "Those of them that are still open.");
  Metric ended("calls_ended_total", "Calls that have ended, by outcome.");
  Metric stale("stale", "1 while a source is failing or out of date.");
  Metric age("last_good_poll_age_seconds", "Time since the source's last complete poll.");
  Metric poll_failures("poll_failures_total", "Polls that failed.");
  Metric delivery_failures("delivery_failures_total", "Attempts to deliver a message that failed.");
  Metric depth("outbox_depth", "Messages that wait to be delivered.");
  Metric refused("outbox_refused", "Messages refused or given up since the channel last took one.");
  build.add(metric_label("version", REGROUP_VERSION), 1);
  for (const ProjectSummary& summary : summarise_projects(database, config, now)) {
    const std::string project = metric_label("project", summary.project->name);
    if (summary.last) {
      faults.add(project, summary.last->faults);
      if (summary.last->weight) weighted.add(project, *summary.last->weight);
      releases.add(project, summary.last->release);
      if (summary.last->threshold) threshold.add(project, *summary.last->threshold);
    }
    for (const std::string_view name : names_of(State{}))
      state.add(project + "," + metric_label("state", name), name_of(summary.state()) == name);
    if (summary.call) {
      listed.add(project, summary.call->progress.listed);
      remaining.add(project, summary.call->progress.remaining);
    }
    for (const Ending outcome :
         {Ending::fixed, Ending::partly, Ending::lapsed, Ending::done, Ending::withdrawal}) {
      ended.add(
          project + "," + metric_label("outcome", name_of(outcome)),
          std::count_if(
              summary.past_calls.begin(), summary.past_calls.end(), [&](const PastCall& call) {
                return (call.ending == Ending::clear ? Ending::fixed : call.ending) == outcome;
              }));
    }
    stale.add(project, summary.stale);
    for (const SourceState& source : summary.sources) {
      const std::string labels = project + "," + metric_label("source", source.name);
      if (source.last_good)
        age.add(labels, std::max<long long>(0, (now - *source.last_good).count()));
      poll_failures.add(labels, source.failures);
    }
  }
  std::map<std::string, ChannelTally> tallies = tally_channels(database);
  for (const auto& [name, channel] : config.channels) {
    delivery_failures.add(metric_label("channel", name), tallies[name].failures);
    depth.add(metric_label("channel", name), tallies[name].pending);
    refused.add(metric_label("channel", name), tallies[name].refused);
  }
  std::string text;
  for (const Metric* metric :
       {&build, &faults, &weighted, &threshold, &releases, &state, &listed, &remaining, &ended,
        &stale, &age, &poll_failures, &delivery_failures, &depth, &refused})
    text += metric->text();
  return text;
}

}  // namespace regroup
