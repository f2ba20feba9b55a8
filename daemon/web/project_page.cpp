#include "daemon/web/project_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/report/status.hpp"
#include "daemon/web/condition.hpp"
#include "daemon/web/fault_list.hpp"
#include "daemon/web/html.hpp"
#include "daemon/web/project_charts.hpp"
#include "daemon/web/project_details.hpp"
#include "daemon/wording/call_sentences.hpp"
#include "daemon/wording/explanation_sentences.hpp"
#include "daemon/wording/replay_sentences.hpp"
#include "daemon/wording/status_sentences.hpp"

// The views of the parts of project.html, in the page's order.
namespace regroup {
namespace {

Json answer_view(const Answer& answer, const Project& project) {
  const std::string said = answer.kind == AnswerKind::ack ? "is on it."
                           : answer.until
                               ? "snoozed until " + project.local_time(*answer.until) + "."
                           : answer.kind == AnswerKind::done ? "said \"done\"."
                                                             : "took that back.";
  return {{"said", answer.who + " " + said},
          {"when", "Said on " + project.local_time(answer.at) + "."},
          {"note", answer.note}};
}

Json now_view(const Project& project, const Advice& advice, const Status& status,
              std::span<const Answer> answers, Instant now) {
  if (!status.has_data())
    return {{"verdict", "There is nothing to count yet."}, {"texts", next_steps(status)}};
  Json view{{"verdict", verdict(status, project.zone)}};
  for (const Answer& answer : answers) view["answers"].push_back(answer_view(answer, project));
  std::vector<std::string> texts;
  if (const std::optional<Call>& call = status.call; call && !call->standing_backlog) {
    if (status.state == State::due && !call->snoozed_until)
      view["action"] = action_sentence(project, advice);
    if (answers.empty()) texts.emplace_back("Nobody has answered yet.");
    view["bar"] = {{"value", call->progress.closed()},
                   {"max", call->progress.listed},
                   {"label", "Closed faults of the list"}};
  } else if (!call && status.threshold && status.faults > 0) {
    view["bar"] = {{"value", advice.count.weight},
                   {"max", whole_threshold(*status.threshold)},
                   {"label", "The count against the threshold"}};
  }
  if (const std::optional<Forecast>& next = status.explanation.next_coordination;
      next && status.synced)
    texts.push_back(forecast_phrase(*next, project.sprints && !next->release, project.zone) + ".");
  for (const auto& more : {call_sentences(status, project.zone, now), weight_sentences(status)})
    texts.insert(texts.end(), more.begin(), more.end());
  if (status.backlog > 0)
    texts.push_back(fmt::format("The backlog holds {}, not counted here.",
                                counted(*status.backlog, "open fault")));
  if (status.urgent_faults > 0)
    texts.push_back(fmt::format("{} {} urgent.", counted(*status.urgent_faults, "open fault"),
                                status.urgent_faults == 1 ? "is" : "are"));
  view["texts"] = texts;
  if (status.stale || advice.data_is_old || !status.undelivered.empty() ||
      !status.unread_answers.empty())
    view["troubles"] = health_sentences(status, project.zone, now);
  return view;
}

Json lists_view(WorkList& work, const std::optional<Call>& call) {
  constexpr std::size_t unfolded = 10;
  Json lists = Json::array();
  const auto add = [&](const char* heading, const char* remark, Json list) {
    list.update({{"heading", heading}, {"remark", remark}});
    if (!list["parts"].empty()) lists.push_back(std::move(list));
  };
  WorkList::Faults counted = work.counted();
  if (call) {
    add("The call's list", "Urgent faults come first, then the heaviest, then the oldest.",
        call_list_view(work, *call));
    const std::size_t listed = std::min(work.open_of(*call).size(), counted.size());
    counted.erase(counted.begin(), counted.begin() + static_cast<std::ptrdiff_t>(listed));
    add("Came after the call", "These count toward the next call, and are no part of this one.",
        fault_list_view(work, counted, unfolded));
  } else {
    add("Counted faults", "The next call will be about those that are still open then.",
        fault_list_view(work, counted, 2 * unfolded));
  }
  add("Backlog", "These are older than the start, or were left by a call. They do not count.",
      fault_list_view(work, work.backlog(), unfolded));
  return lists;
}

Json past_calls_view(std::span<const CallRecord> calls, const Project& project) {
  constexpr std::size_t most_unfolded = 6;
  if (!calls.empty() && !calls.back().ended) calls = calls.first(calls.size() - 1);
  if (calls.empty()) return nullptr;
  const std::size_t unfolded = std::min(calls.size(), most_unfolded);
  return {{"newest", html::table(past_call_rows(calls.last(unfolded), project))},
          {"older", html::table(past_call_rows(calls.first(calls.size() - unfolded), project))}};
}

Json observed_view(std::span<const CallRecord> calls, const History& history,
                   const Project& project) {
  const std::optional<BeforeAndAfter> observed =
      calls.empty() || !calls.front().ended ? std::nullopt
                                            : before_and_after(history, calls.front().opened);
  return observed ? html::table(before_and_after_rows(*observed, project)) : Json();
}

Json replay_view(const Project& project, const History& history,
                 const std::optional<Replay>& replayed, bool awaited) {
  if (!replayed) return awaited ? Json{{"awaited", true}} : Json();
  std::vector<std::string> texts = comparison_sentences(*replayed);
  texts.insert(
      texts.begin(),
      fmt::format(
          "From {} to {}, knowing at each moment only the past, regroup would have called for {}.",
          project.local_date(replayed->from), project.local_date(replayed->to),
          counted(std::ssize(replayed->coordinations), "stop")));
  if (leaves_too_little(history, history.start))
    texts.insert(texts.begin(), before_start_sentence(project, *history.start));
  return {{"awaited", awaited},
          {"result",
           {{"texts", texts},
            {"caveat", fmt::format("{} {}", modelled_cost_caveat, small_crew_caveat)},
            {"chart", render_chart(replay_chart(project, *replayed))},
            {"rules", html::table(rule_rows(*replayed))}}}};
}

struct Framing {
  bool served = false;
  std::function<std::optional<Replay>(const History&)> replay_of;
  bool awaits_replay = false;
};

std::string whole_page(Database& database, const Config& config, const Project& project,
                       Instant now, const Framing& framing) {
  Transaction transaction(database, Transaction::Kind::read);
  const Snapshot snapshot = take_snapshot(database, config, project, now);
  const auto& [stored, history, advice] = snapshot;
  const Status status = status_of(database, project, snapshot, now);
  const std::vector<Recommendation> recommendations = load_recommendations(database, stored.id);
  const std::vector<CallRecord> calls = load_call_records(database, stored);
  const bool has_answers = status.call && !calls.empty() && !calls.back().ended;
  WorkList work(database, project, snapshot, now);
  Json view = condition_view(
      conditions_of(stored, history, status.state, advice.state, advice.data_is_old, now));
  view.update(
      {{"title", project.name + " - regroup"},
       {"project", project.name},
       {"served", framing.served},
       {"now",
        now_view(project, advice, status,
                 has_answers ? std::span(calls.back().answers) : std::span<const Answer>(), now)},
       {"reason", status.has_data() ? threshold_reason(status) : ""},
       {"past_calls", past_calls_view(calls, project)},
       {"observed", observed_view(calls, history, project)},
       {"details", details_view(database, project, snapshot, status, recommendations, now)},
       {"version", REGROUP_VERSION},
       {"made", local_minute(now, project.zone)}});
  view["lists"] = lists_view(work, status.call);
  transaction.commit();

  const std::optional<Replay> replayed = framing.replay_of(history);
  for (const Chart& chart : history_charts(project, history, advice, recommendations, replayed))
    view["history"]["charts"].push_back(render_chart(chart));
  view["replay"] = replay_view(project, history, replayed, framing.awaits_replay);
  return html::page("project.html", view);
}

}  // namespace

std::optional<Replay> replay_for_page(const Project& project, const History& history,
                                      const std::stop_token& stop) {
  return replay(project, history, usable_history_start(history).value_or(Instant{}), stop);
}

std::string project_report(Database& database, const Config& config, const Project& project,
                           Instant now) {
  return whole_page(database, config, project, now, {.replay_of = [&](const History& history) {
                      return replay_for_page(project, history);
                    }});
}

std::string project_page(Database& database, const Config& config, const Project& project,
                         Instant now, const std::optional<Replay>& replayed, bool awaits_replay) {
  return whole_page(database, config, project, now,
                    {true, [&](const History& /*history*/) { return replayed; }, awaits_replay});
}

}  // namespace regroup
