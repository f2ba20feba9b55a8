#include "daemon/wording/messages.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/advisor/explanation.hpp"
#include "daemon/wording/call_sentences.hpp"
#include "daemon/wording/explanation_sentences.hpp"
#include "daemon/wording/tables.hpp"

namespace regroup {
namespace {

void add_sentence(std::string& text, const std::string& sentence) {
  text += (text.empty() ? "" : " ") + sentence;
}

std::string count_summary(const Advice& advice, const Message& message) {
  const std::string count =
      count_phrase(advice.faults(), message.weighted_faults, message.threshold, message.backlog);
  const std::string release = release_phrase(advice.position.release, message.modules);
  if (message.final && message.threshold == 0)
    return fmt::format("{} at {}: the final call", count, release);
  if (!message.threshold) return count + ", and no threshold yet";
  return fmt::format("{}, threshold {}{}", count, threshold_figure(message.threshold),
                     message.modules ? ", at " + release : "");
}

void describe_opening(const Project& project, const Advice& advice, WorkList& work,
                      Message& message) {
  message.event = MessageEvent::coordinate;
  message.thread = message.id;
  message.summary = count_summary(advice, message);
  message.headline = call_headline(*advice.state.call, is_sprint_call(*advice.state.call, project));
  if (message.standing_backlog) {
    message.reason = standing_backlog_hint(*advice.oldest_counted, project.zone, message.at);
    return;
  }
  message.reason = why(project, advice);
  message.detail = weights_sentence(advice.shares);
  if (advice.state.call->quiet && project.alerts.reminds)
    add_sentence(message.reason, "The last call lapsed, so this one comes without reminders.");
  describe_work(project, advice, work, message);
}

void describe_reminder(const Project& project, const Advice& advice, WorkList& work,
                       Message& message) {
  const Call& call = *advice.state.call;
  message.event = MessageEvent::reminder;
  message.headline =
      is_sprint_call(call, project) ? "Still time this sprint" : "Still time to coordinate";
  message.summary = fmt::format("{}, {} after the call", progress_phrase(call.progress),
                                format_span(message.at - call.opened));
  if (const int newer = advice.faults() - call.progress.remaining; newer > 0)
    message.reason = fmt::format("{} {} not on the list.", counted(newer, "newer fault"),
                                 newer == 1 ? "is" : "are");
  if (const std::optional<Instant> lapse = lapse_time(call, project);
      lapse && !call.progress.half_closed())
    add_sentence(
        message.reason,
        fmt::format("The call lapses on {}, unless half of the list{}{} is closed by then.",
                    project.local_date(*lapse),
                    call.progress.invalid > 0 ? " without its invalid reports" : "",
                    project.weights ? ", by weight," : ""));
  describe_work(project, advice, work, message);
  message.action = message.summary + ". " + message.action;
}

std::string after_a_lapse(const Project& project, const Advice& advice, const Call& call) {
  std::string text = "Counting starts afresh.";
  if (!advice.state.last_call_lapsed || call.final || !advice.threshold) return text;
  if (const auto price =
          switching_for_half_the_calls(advice.fit.model, advice.position, project.any_time)) {
    add_sentence(text, fmt::format("If calls come too often, raising \"switch_hours\" from {} to "
                                   "{} would make them about half as frequent.",
                                   rounded(project.costs.switching),
                                   *price < 10 ? fmt::format("{:.2g}", *price) : whole(*price)));
  }
  return text;
}

std::string when_the_next_call_comes(const Project& project, const Advice& advice) {
  const AdvisorState& state = advice.state;
  if (state.call ||
      (project.sprints && comparison_is_due(project, state, false, state.evaluated_at)))
    return "It follows at once.";
  const std::string date = project.local_date(
      first_chance_to_call(project, state, state.evaluated_at + std::chrono::seconds{1}));
  if (project.sprints) return fmt::format("It can come at the planning on {}.", date);
  if (state.cooldown || state.snoozed_until)
    return fmt::format("It will not come before {}.", date);
  return project.any_time ? "The next fault or release will bring it."
                          : "The next release will bring it.";
}

std::string after_an_effort(const Project& project, const Advice& advice, bool leaves_urgent) {
  std::string next = leaves_urgent ? "" : "Back to building.";
  if (advice.faults() == 0) return next;
  const std::string newer =
      fmt::format("{} {} toward the next call", counted(advice.faults(), "newer fault"),
                  advice.faults() == 1 ? "counts" : "count");
  const std::optional<double> threshold = advice.threshold_value();
  if (!threshold) return newer + ".";
  if (!reaches(advice.count.weight, *threshold))
    return fmt::format("{}{}{}, which comes at {}about {}.", next, next.empty() ? "" : " ", newer,
                       project.weights ? "a weight of " : "", threshold_figure(threshold));
  return fmt::format("{}, and that is enough for one. {}", newer,
                     when_the_next_call_comes(project, advice));
}

void describe_ending(const Project& project, const Advice& advice, const Step& step,
                     Instant ended_at, WorkList& work, Message& message) {
  const Call& call = *step.ended;
  const Ending ending = *step.ending;
  const int moved = step.moved_to_backlog;
  message.event = MessageEvent::clear;
  message.outcome = name_of(ending);
  message.faults = moved;
  const bool leaves_urgent = name_leftovers(call, work, message);
  message.tone = ending_tone(ending, leaves_urgent);
  message.headline = ending_headline(ending, leaves_urgent);
  message.summary = progress_phrase(call.progress);
  if (moved > 0) {
    message.summary += fmt::format("; {} went to the backlog", counted(moved, "open fault"));
    if (advice.count.backlog > moved)
      message.summary += ", which now holds " + grouped(advice.count.backlog);
  }
  if (ending == Ending::lapsed) {
    message.reason = fmt::format("It was open for {}. {}", format_span(ended_at - call.opened),
                                 after_a_lapse(project, advice, call));
  } else {
    message.reason = after_an_effort(project, advice, leaves_urgent);
  }
  if (leaves_urgent) message.action = message.summary + ". Fix what is urgent before you go on.";
}

void describe_withdrawal(const Project& project, const Advice& advice, const Step& step,
                         Message& message) {
  message.event = MessageEvent::withdrawn;
  message.headline = ending_headline(Ending::withdrawal);
  const std::optional<double> threshold = advice.threshold_value();
  const std::string listed = counted(*message.listed, "listed fault");
  const std::string level = fmt::format(
      "{}, {}", count_phrase(advice.faults(), message.weighted_faults, threshold, message.backlog),
      threshold ? "threshold " + threshold_figure(threshold) : "and no threshold yet");
  if (step.not_this_sprint) {
    message.headline = "Not this sprint";
    message.summary = "The call is withdrawn, at " + level;
    message.detail = "Put off by " + step.ended->answered_by + ".";
    message.reason = "Its faults still count, and nothing went to the backlog.";
  } else if (const int vanished = step.vanished; vanished > 0) {
    message.summary = fmt::format("{} of {} left the count at once, without being closed",
                                  grouped(vanished), listed);
    message.reason =
        "They were deleted, moved or relabelled, so nothing shows that they were fixed. If they "
        "should count, mend the source's filter.";
  } else if (const int invalid = step.invalid; invalid > 0) {
    message.summary =
        fmt::format("{} of {} turned out to be duplicate, invalid or obsolete; now {}",
                    grouped(invalid), listed, level);
  } else {
    message.summary = "Under the new settings: " + level;
  }
  if (threshold && reaches(advice.count.weight, *threshold))
    add_sentence(message.reason, "The faults that are open now are enough for a new call. " +
                                     when_the_next_call_comes(project, advice));
  else if (message.reason.empty())
    message.reason = "There is no need to stop. Nothing was moved to the backlog.";
}

Message call_message(const Config& config, const Project& project, const Advice& advice,
                     const Call& call, Instant now) {
  Message message = count_message(config, project, advice, now);
  message.thread = call.thread;
  message.final = call.final;
  message.listed = call.progress.listed;
  message.remaining = call.progress.remaining;
  message.standing_backlog = call.standing_backlog;
  if (!message.threshold) message.threshold = call.threshold;
  return message;
}

Message ending_message(const Config& config, const Project& project, const Advice& advice,
                       const Step& step, Instant ended_at, WorkList& work, Instant now) {
  Message message = call_message(config, project, advice, *step.ended, now);
  if (step.kind == Step::Kind::clear) {
    describe_ending(project, advice, step, ended_at, work, message);
  } else {
    describe_withdrawal(project, advice, step, message);
    if (!step.not_this_sprint) name_leftovers(*step.ended, work, message);
  }
  return message;
}

Message warning_message(const Config& config, const Project& project, const Advice& advice,
                        WorkList& work, Instant now) {
  Message message = count_message(config, project, advice, now);
  message.event = MessageEvent::warning;
  message.tone = Tone::warning;
  message.headline = "A call is near";
  message.reason = why(project, advice);
  if (project.sprints)
    add_sentence(message.reason, "A call can come at the planning on " +
                                     project.local_date(first_chance_to_call(
                                         project, advice.state, now + std::chrono::seconds{1})) +
                                     ".");
  message.detail = weights_sentence(advice.shares);
  name_faults(work, work.counted(), most_items_shown, message);
  return message;
}

}  // namespace

Message new_message(const std::string& project, const std::string& public_url, Instant now) {
  return {.id = "rg_" + random_hex(10),
          .at = now,
          .project = project,
          .link = public_url.empty() ? "" : public_url + "/projects/" + url_encode(project)};
}

void name_faults(WorkList& work, const WorkList::Faults& faults, std::size_t most,
                 Message& message) {
  message.items = work.describe(faults, most);
  message.more_items = static_cast<int>(faults.size() - message.items.size());
}

void describe_work(const Project& project, const Advice& advice, WorkList& work, Message& message) {
  constexpr std::size_t most_from_before = 3;
  const Call& call = *advice.state.call;
  message.tone = Tone::alarm;
  message.action = action_sentence(project, advice);
  message.effort_days = effort_days(project, advice, call.progress.remaining);
  if (is_sprint_call(call, project))
    message.sprint_share = sprint_share(project, advice, call.progress.remaining);
  name_faults(work, work.open_of(call), most_items_carried, message);
  message.earlier = work.describe(work.from_before(), most_from_before);
  message.list_summary =
      fmt::format("{}: {}", call.progress.closed() > 0 ? "Still open" : "The whole list",
                  counted(call.progress.remaining, "fault"));
  // Where nobody is assigned at all, the source may simply have no assignees.
  const auto unassigned = std::count_if(message.items.begin(), message.items.end(),
                                        [](const WorkItem& item) { return item.assignee.empty(); });
  if (unassigned > 0 && unassigned < std::ssize(message.items) && message.more_items == 0)
    message.list_summary += fmt::format(", {} unassigned", unassigned);
}

bool name_leftovers(const Call& call, WorkList& work, Message& message) {
  constexpr std::size_t most_leftovers = 5;
  name_faults(work, work.open_of(call), most_leftovers, message);
  if (!message.items.empty()) message.detail = "Still open from the list:";
  return !message.items.empty() && message.items.front().urgent;
}

Message count_message(const Config& config, const Project& project, const Advice& advice,
                      Instant now) {
  Message message = new_message(project.name, config.public_url, now);
  message.faults = advice.faults();
  if (project.weights) message.weighted_faults = advice.count.weight;
  message.threshold = advice.threshold_value();
  message.releases = advice.position.release;
  message.modules = advice.fit.model.releases;
  message.backlog = advice.count.backlog;
  message.summary = count_summary(advice, message);
  return message;
}

Message step_message(const Config& config, const Project& project, const Advice& advice,
                     WorkList& work, Instant now) {
  if (advice.step.ended)
    return ending_message(config, project, advice, advice.step, now, work, now);
  if (!advice.state.call) return warning_message(config, project, advice, work, now);
  const Call& call = *advice.state.call;
  Message message = call_message(config, project, advice, call, now);
  if (call.final) message.threshold = call.threshold;
  message.answer = fmt::format(
      "Answer with: regroup ack {0} (we are on it), regroup snooze {0} --for {1}, or regroup done "
      "{0}",
      shell_word(project.name),
      is_sprint_call(call, project)
          ? fmt::format("{}w (not this sprint)", project.sprints->every.count())
          : "2d");
  if (advice.step.kind == Step::Kind::coordinate)
    describe_opening(project, advice, work, message);
  else
    describe_reminder(project, advice, work, message);
  return message;
}

Message held_ending_message(const Config& config, const Project& project, const Advice& advice,
                            HeldEnding held, WorkList& work, Instant now) {
  Progress& progress = held.step.ended->progress;
  const WorkList::Faults open = work.open_of(*held.step.ended);
  const int remaining = std::min(static_cast<int>(open.size()), progress.listed);
  const int reopened = remaining - std::exchange(progress.remaining, remaining);
  progress.dismissed = std::min(progress.dismissed, progress.closed());
  if (progress.remaining_weight) {
    progress.remaining_weight = 0;
    for (const History::Fault* fault : open) *progress.remaining_weight += fault->weight;
  }
  if (held.step.ending != Ending::lapsed)
    held.step.moved_to_backlog = std::min(held.step.moved_to_backlog, remaining);
  Message message = ending_message(config, project, advice, held.step, held.at, work, now);
  message.recommendation = held.recommendation;
  if (reopened > 0 && message.tone == Tone::good) {
    message.tone = Tone::warning;
    message.headline = "The call has ended";
    message.summary += fmt::format("; {} reopened since it ended", grouped(reopened));
  }
  return message;
}

Message source_message(const Config& config, const Project& project,
                       std::span<const SourceState> sources, Instant now) {
  constexpr std::size_t most_named = 3;
  Message message = new_message(project.name, config.public_url, now);
  const bool one = sources.size() == 1;
  const std::string subject =
      one ? "A source" : grouped(static_cast<long long>(sources.size())) + " sources";
  std::vector<std::string> named;
  for (const SourceState& source : sources.first(std::min(sources.size(), most_named)))
    named.push_back(source.failing_since ? source.name + ": " + source.error : source.name);
  if (sources.size() > most_named)
    named.push_back(fmt::format("and {} more", sources.size() - most_named));
  message.detail = join(named, "; ");
  if (!sources.front().failing_since) {
    message.event = MessageEvent::recovered;
    message.tone = Tone::good;
    message.headline = subject + (one ? " has recovered" : " have recovered");
    message.summary = one ? "It answers again, and its data is up to date"
                          : "They answer again, and their data is up to date";
    return message;
  }
  Instant last_good;
  bool synced = true;
  for (const SourceState& source : sources) {
    last_good = std::max(last_good, source.last_good.value_or(*source.failing_since));
    synced &= source.synced;
  }
  message.event = MessageEvent::stale;
  message.tone = Tone::warning;
  message.headline = subject + (one ? " is failing" : " are failing");
  message.summary =
      fmt::format("No good poll for {}, so the count may be wrong", format_span(now - last_good));
  message.reason = synced ? "Until that is mended, a new call may be held back, and an open one "
                            "neither ends nor sends reminders."
                          : fmt::format(
                                "{} has not finished its sync, and all calls are held back until "
                                "it does, or is removed.",
                                one ? "It" : "At least one");
  message.answer = "Look into it with: regroup check --connect";
  if (std::all_of(sources.begin(), sources.end(),
                  [](const SourceState& source) { return source.outdated; })) {
    message.headline = subject + (one ? " is out of date" : " are out of date");
    message.summary = "No new data has come for longer than max_age, so the count may be wrong";
    message.reason =
        "Until data comes, a new call may be held back, and an open one may send no reminders and "
        "end only when its time is up.";
    message.answer = "Look into it with: regroup status";
  }
  return message;
}

Message test_message(const std::string& project, Instant now) {
  Message message = new_message(project, "", now);
  message.event = MessageEvent::test;
  message.headline = "Test from regroup";
  message.summary = "Calls will arrive here; there is nothing to do";
  return message;
}

}  // namespace regroup
