#include "daemon/web/metrics.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/text.hpp"
#include "daemon/store/outbox.hpp"
#include "daemon/web/project_summary.hpp"

namespace regroup {
namespace {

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
    text_ +=
        fmt::format("regroup_{}{} {}\n", name_, labels.empty() ? "" : "{" + labels + "}", +value);
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string_view name_;
  std::string text_;
};

}  // namespace

std::string metrics_text(Database& database, const Config& config, Instant now,
                         bool last_reload_succeeded) {
  const Transaction transaction(database, Transaction::Kind::read);
  Metric build("build_info", "The running version.");
  Metric reload("last_reload_successful",
                "0 while the last reload of the configuration has failed.");
  Metric faults("faults", "Open faults that count toward the threshold.");
  Metric weighted("weighted_faults", "The sum of their weights, where weights are set.");
  Metric threshold("threshold", "The count at which the team should coordinate.");
  Metric releases("releases", "Releases since the project's start.");
  Metric backlog("backlog", "Open faults that do not count.");
  Metric urgent("urgent_faults", "Open faults that are urgent, those of the backlog too.");
  Metric next_call("next_call_timestamp_seconds",
                   "When the next call is likely, as of the last evaluation.");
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
  reload.add("", last_reload_succeeded);
  for (const Project& configured : config.projects) {
    const ProjectSummary summary = summarise(database, config, configured, now);
    const std::string project = metric_label("project", configured.name);
    if (summary.last) {
      faults.add(project, summary.last->faults);
      if (summary.last->weight) weighted.add(project, *summary.last->weight);
      releases.add(project, summary.last->release);
      if (summary.last->threshold) threshold.add(project, *summary.last->threshold);
    }
    const Outlook& outlook = summary.stored.state.outlook;
    if (outlook.backlog) backlog.add(project, *outlook.backlog);
    if (outlook.urgent) urgent.add(project, *outlook.urgent);
    if (outlook.next_call && !is_too_old(summary.outline, outlook.last_event, now))
      next_call.add(project, unix_seconds(*outlook.next_call));
    for (const std::string_view name : names_of(State{}))
      state.add(project + "," + metric_label("state", name), name_of(summary.state()) == name);
    if (const std::optional<Call>& call = summary.stored.state.call) {
      listed.add(project, call->progress.listed);
      remaining.add(project, call->progress.remaining);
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
    stale.add(project, summary.outline.stale || !summary.stored.error.empty());
    for (const SourceState& source : summary.stored.sources) {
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
  for (const Metric* metric : {&build, &reload, &faults, &weighted, &threshold, &releases, &backlog,
                               &urgent, &next_call, &state, &listed, &remaining, &ended, &stale,
                               &age, &poll_failures, &delivery_failures, &depth, &refused})
    text += metric->text();
  return text;
}

}  // namespace regroup
