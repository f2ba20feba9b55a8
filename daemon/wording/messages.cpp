#include "daemon/wording/messages.hpp"

#include <fmt/format.h>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "daemon/advisor/explanation.hpp"
#include "daemon/wording/explanation_sentences.hpp"

namespace regroup {
namespace {

Message new_message(const std::string& project, const std::string& public_url, Instant now) {
  return {.id = "rg_" + random_hex(10),
          .at = now,
          .project = project,
          .link = public_url.empty() ? "" : public_url + "/projects/" + url_encode(project)};
}

void name_faults(const Advice& advice, std::span<const Event> faults, Message& message) {
  for (const Event& fault : faults) {
    message.items.push_back({std::string(trim(fault.label + " " + fault.title)),
                             format_span(message.at - fault.at) + " old", fault.link});
  }
  message.more_items = advice.faults() - static_cast<int>(message.items.size());
}

void describe_clear(const Advice& advice, Message& message) {
  const Call& call = *advice.step.ended;
  message.event = MessageEvent::clear;
  message.thread = call.thread;
  message.final = call.final;
  message.faults = advice.moved_to_backlog;
  message.threshold = message.threshold.value_or(call.threshold);
  message.headline = "All clear";
  message.summary =
      advice.moved_to_backlog == 0
          ? "Every counted fault is closed, so 0 went to the backlog"
          : fmt::format("{} went to the backlog, which now holds {}",
                        counted(advice.moved_to_backlog, "open fault"), grouped(advice.backlog));
  message.reason = fmt::format("The call came at {}. Counting starts afresh: back to building.",
                               counted(call.faults, "fault"));
}

}  // namespace

Message step_message(const Config& config, const Project& project, const Advice& advice,
                     std::span<const Event> named_faults, Instant now) {
  Message message = new_message(project.name, config.public_url, now);
  message.faults = advice.faults();
  message.threshold = advice.threshold_value();
  message.releases = advice.position.release;
  message.modules = advice.fit.model.releases;
  message.backlog = advice.backlog;
  if (advice.step.kind == Step::Kind::clear) {
    describe_clear(advice, message);
    return message;
  }
  if (const std::optional<Call>& call = advice.memory.call) {
    const bool first = advice.step.kind == Step::Kind::coordinate;
    message.event = first ? MessageEvent::coordinate : MessageEvent::reminder;
    message.headline = first ? "Coordinate now" : "Still time to coordinate";
    message.thread = first ? message.id : call->thread;
    message.final = call->final;
    if (call->final || !message.threshold) message.threshold = call->threshold;
    message.answer = fmt::format(
        "Answer with: regroup ack {0} (we are on it), regroup snooze {0} --for 2d, or regroup done "
        "{0}",
        shell_word(project.name));
  } else {
    message.event = MessageEvent::warning;
    message.headline = "Coordination ahead";
  }
  const std::string release = release_phrase(advice.position.release, message.modules);
  message.summary =
      message.final && message.threshold == 0
          ? fmt::format("{} at {}: the final coordination", counted(advice.faults(), "open fault"),
                        release)
          : fmt::format("{}, threshold {}, at {}", counted(advice.faults(), "open fault"),
                        rounded(*message.threshold), release);
  message.reason = why(project, advice);
  name_faults(advice, named_faults, message);
  return message;
}

Message source_message(const Config& config, const Project& project, const SourceState& source,
                       Instant now) {
  Message message = new_message(project.name, config.public_url, now);
  if (source.failing_since) {
    message.event = MessageEvent::stale;
    message.headline = "A source is failing";
    message.summary = fmt::format("No good poll for {}, so the count may be out of date",
                                  format_span(now - *source.failing_since));
    message.reason = "Reminders and all clears wait until it answers again.";
    message.detail = source.name + ": " + source.error;
    message.answer = "Look into it with: regroup check --connect";
  } else {
    message.event = MessageEvent::recovered;
    message.headline = "A source has recovered";
    message.summary = "It answers again, and its data is up to date";
    message.detail = source.name;
  }
  return message;
}

Message test_message(const std::string& project, Instant now) {
  Message message = new_message(project, "", now);
  message.event = MessageEvent::test;
  message.headline = "Test from regroup";
  message.summary = "Alerts will arrive here; there is nothing to do";
  return message;
}

}  // namespace regroup
