#include "daemon/review/messages.hpp"

#include <fmt/core.h>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "daemon/advisor/reasons.hpp"
#include "daemon/review/sentences.hpp"
#include "daemon/store/event_reader.hpp"

namespace regroup {
namespace {

constexpr std::size_t oldest_faults_named = 5;

Message new_message(const std::string& project, const std::string& public_url, Instant now) {
  return {.id = "rg_" + random_hex(10),
          .at = now,
          .project = project,
          .link = public_url.empty() ? "" : public_url + "/projects/" + url_encode(project)};
}

void name_oldest(Database& database, const Advice& advice, Message& message) {
  for (std::size_t i = 0; i < std::min(advice.counted.size(), oldest_faults_named); ++i) {
    const Event fault = load_event(database, advice.counted[i]);
    message.items.push_back({std::string(trim(fault.label + " " + fault.title)),
                             format_span(message.at - fault.at) + " old", fault.link});
  }
  message.more_items = advice.faults() - static_cast<int>(message.items.size());
}

void describe_clear(const Advice& advice, Message& message) {
  const Episode& episode = *advice.step.ended;
  message.event = "clear";
  message.thread = episode.thread;
  message.final = episode.final;
  message.faults = advice.moved_to_backlog;
  message.threshold = message.threshold.value_or(episode.threshold);
  message.headline = "All clear";
  message.summary =
      advice.moved_to_backlog == 0
          ? "Every counted fault is closed, so 0 went to the backlog"
          : fmt::format("{} went to the backlog, which now holds {}",
                        counted(advice.moved_to_backlog, "open fault"), grouped(advice.backlog));
  message.reason = fmt::format("The call came at {}. Counting starts afresh: back to building.",
                               counted(episode.faults, "fault"));
}

}  // namespace

Message step_message(Database& database, const Config& config, const Project& project,
                     const Advice& advice, Instant now) {
  Message message = new_message(project.name, config.public_url, now);
  message.faults = advice.faults();
  message.threshold = advice.threshold_value();
  message.releases = advice.position.release;
  message.modules = advice.basis.model.releases;
  message.backlog = advice.backlog;
  if (advice.step.kind == Step::Kind::clear) {
    describe_clear(advice, message);
    return message;
  }
  if (const std::optional<Episode>& episode = advice.memory.episode) {
    const bool first = advice.step.kind == Step::Kind::coordinate;
    message.event = first ? "coordinate" : "reminder";
    message.headline = first ? "Coordinate now" : "Still time to coordinate";
    message.thread = first ? message.id : episode->thread;
    message.final = episode->final;
    if (episode->final || !message.threshold) message.threshold = episode->threshold;
    message.answer = fmt::format(
        "Answer with: regroup ack {0} (we are on it), regroup snooze {0} --for 2d, or regroup done "
        "{0}",
        shell_word(project.name));
  } else {
    message.event = "warning";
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
  name_oldest(database, advice, message);
  return message;
}

Message source_message(const Config& config, const Project& project, const SourceState& source,
                       Instant now) {
  Message message = new_message(project.name, config.public_url, now);
  if (source.failing_since) {
    message.event = "stale";
    message.headline = "A source is failing";
    message.summary = fmt::format("No good poll for {}, so the count may be out of date",
                                  format_span(now - *source.failing_since));
    message.reason = "Reminders and all clears wait until it answers again.";
    message.detail = source.name + ": " + source.error;
    message.answer = "Look into it with: regroup check --connect";
  } else {
    message.event = "recovered";
    message.headline = "A source has recovered";
    message.summary = "It answers again, and its data is up to date";
    message.detail = source.name;
  }
  return message;
}

Message test_message(const std::string& project, Instant now) {
  Message message = new_message(project, "", now);
  message.event = "test";
  message.headline = "Test from regroup";
  message.summary = "Alerts will arrive here; there is nothing to do";
  return message;
}

std::string shell_word(const std::string& text) {
  const bool plain =
      !text.empty() && lowercase(text).find_first_not_of(
                           "abcdefghijklmnopqrstuvwxyz0123456789_-./") == std::string::npos;
  return plain ? text : "'" + replace_all(text, "'", R"('\'')") + "'";
}

}  // namespace regroup
