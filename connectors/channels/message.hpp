#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"
#include "connectors/channels/work_item.hpp"

namespace regroup {

enum class MessageEvent {
  coordinate,
  reminder,
  clear,
  warning,
  stale,
  recovered,
  test,
  withdrawn,
  // These three say in a new message what an edit of the call's message would have shown.
  acknowledged,
  ended,
  reopened,
  list,  // A reply in the call's thread, with the faults that the call has no room for.
  digest,
};
constexpr auto names_of(MessageEvent /*tag*/) {
  return name_table("coordinate", "reminder", "clear", "warning", "stale", "recovered", "test",
                    "withdrawn", "acknowledged", "ended", "reopened", "list", "digest");
}

// The state that a message's symbol and colour show.
enum class Tone {
  plain,    // News that asks for nothing.
  alarm,    // Stop and fix.
  working,  // The team is on it.
  paused,   // Snoozed.
  warning,  // Something needs a look, such as an ending that leaves faults open.
  good,     // All clear.
};
constexpr auto names_of(Tone /*tag*/) {
  return name_table("plain", "alarm", "working", "paused", "warning", "good");
}

inline constexpr std::size_t most_items_shown = 10;
inline constexpr std::size_t most_items_carried = 200;

// The content of a message, for any channel. Fields marked "untrusted" hold users' text, which a
// renderer must escape. The other fields are regroup's own wording and hold no markup.
struct Message {
  std::string id;  // The same on every retry.
  MessageEvent event = MessageEvent::test;
  std::string thread;  // The id of the call's first message; empty outside a call.
  Instant at;
  std::string project;  // Untrusted.

  Tone tone = Tone::plain;
  std::string headline;
  std::string summary;
  std::string action;  // What to do. Where there is one, people get it in place of the summary.
  std::string reason;
  std::string detail;           // Untrusted.
  std::vector<WorkItem> items;  // In the order in which to name them.
  int more_items = 0;
  std::string list_summary;       // "The whole list: 18 faults, 7 unassigned"
  std::vector<WorkItem> earlier;  // "Also open from before": a few faults of the backlog.
  std::string answer;             // Untrusted, since commands name the project.
  std::string link;               // To the project's page; may be empty.

  // These are set for each channel as the message goes out, and are not stored.
  std::string legend;           // How to answer by a reaction.
  std::string answer_url;       // Where to answer in a browser. It is a secret.
  std::string note;             // Untrusted. In an edit: the call's current state.
  std::string subject;          // That of the call's first message; empty outside a call.
  bool list_in_thread = false;  // The call's thread has, or will have, the whole list.

  std::optional<int> faults;
  std::optional<double> threshold;
  std::optional<int> releases;
  std::optional<int> modules;
  std::optional<int> backlog;
  std::optional<long long> recommendation;
  bool final = false;
  std::optional<int> listed;  // This and the next three fields describe the message's call.
  std::optional<int> remaining;
  std::optional<std::string> outcome;
  bool standing_backlog = false;
  std::optional<double> weighted_faults;
  std::optional<double> effort_days;
  std::optional<double>
      sprint_share;           // The effort over a sprint's working days, for a call at a planning.
  std::optional<int> opened;  // These two count a digest's week.
  std::optional<int> closed;

  // Whether a configured mention should ping.
  [[nodiscard]] bool calls_for_action() const {
    using enum MessageEvent;
    return !standing_backlog && (event == coordinate || event == reminder || event == test);
  }
  // `answer`, unless the reader is offered an easier way than a command.
  [[nodiscard]] std::string commands() const {
    return legend.empty() && answer_url.empty() ? answer : "";
  }
  // "Coordinate now: 12 open faults, threshold 9"
  [[nodiscard]] std::string own_line() const { return headline + ": " + summary; }
  // "and 7 more", or nothing.
  [[nodiscard]] std::string more_line() const;
  // The ids by which a reader can look the message up and recognise a duplicate.
  [[nodiscard]] std::string footer() const;
};

[[nodiscard]] std::string to_stored_text(const Message& message);
// Returns nullopt if the text is damaged.
[[nodiscard]] std::optional<Message> from_stored_text(const std::string& text);

// Cuts each untrusted text to one short line, and makes links safe to embed. Call before escaping.
[[nodiscard]] Message tidied(Message message);

// Alters untrusted text so that no client turns an address in it into a link.
[[nodiscard]] std::string without_addresses(const std::string& text);

}  // namespace regroup
