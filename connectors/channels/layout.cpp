#include "connectors/channels/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

using Kind = Span::Kind;
using Stress = Span::Stress;

struct Look {
  const char* symbol;
  const char* colour;
};

// The symbols differ in shape too, for readers who cannot tell the colours apart.
Look look_of(Tone tone) {
  constexpr std::array<Look, 6> in_order_of_tones{{{"ℹ️", "#667085"},
                                                   {"🔴", "#d92d20"},
                                                   {"🛠️", "#1570ef"},
                                                   {"⏸️", "#667085"},
                                                   {"⚠️", "#dc6803"},
                                                   {"✅", "#079455"}}};
  return in_order_of_tones.at(static_cast<std::size_t>(tone));
}

// A message that an earlier version has stored has no tone.
Tone tone_shown(const Message& message) {
  const bool is_alarm = message.tone == Tone::plain && message.calls_for_action() &&
                        message.event != MessageEvent::test && message.note.empty();
  return is_alarm ? Tone::alarm : message.tone;
}

std::string symbol_before(const Message& message) {
  if (message.event == MessageEvent::list) return "";
  return std::string(look_of(tone_shown(message)).symbol) + " ";
}

std::string lead_of(const Message& message) {
  const std::string& lead = message.action.empty() ? message.summary : message.action;
  return lead.empty() || lead.ends_with('.') ? lead : lead + ".";
}

// Joins neighbours that look alike, since some services spend many bytes on each span.
void extend(Line& line, const Span& span) {
  if (span.text.empty()) return;
  const auto is_bare = [](const Span& any) { return any.kind == Kind::own && any.link.empty(); };
  if (!line.empty() && is_bare(line.back()) && is_bare(span) && line.back().stress == span.stress)
    line.back().text += span.text;
  else
    line.push_back(span);
}

void add_line(std::vector<Line>& lines, const Span& span) {
  if (!span.text.empty()) lines.push_back({span});
}

void name_item(Line& line, const WorkItem& item) {
  const bool has_label = !item.label.empty();
  extend(line, {has_label ? item.label : item.title, Kind::foreign, Stress::normal, item.link});
  if (!has_label || item.title.empty()) return;
  extend(line, {" "});
  extend(line, {item.title, Kind::foreign});
}

Line item_line(const WorkItem& item, bool shows_assignees) {
  Line line;
  name_item(line, item);
  const char* separator = " — ";
  const auto fact = [&](const Span& span) {
    if (span.text.empty()) return;
    extend(line, {separator, Kind::own, Stress::soft});
    extend(line, span);
    separator = " · ";
  };
  if (item.urgent) fact({"urgent", Kind::own, Stress::strong});
  fact({item.age, Kind::own, Stress::soft});
  fact({item.assignee, Kind::person, Stress::soft});
  if (shows_assignees && item.assignee.empty()) fact({"unassigned", Kind::own, Stress::soft});
  return line;
}

Line earlier_line(const std::vector<WorkItem>& items) {
  Line line;
  for (const WorkItem& item : items) {
    extend(line, {line.empty() ? "Also open from before: " : "; "});
    name_item(line, item);
    if (item.urgent) extend(line, {" (urgent)"});
  }
  return line;
}

// Says how many faults are not named, and where the reader finds them.
Line way_to_the_rest(const Message& message) {
  const bool has_more = message.more_items > 0;
  if (!has_more && message.list_summary.empty()) return {};
  Line line;
  if (has_more) extend(line, {(message.items.empty() ? "" : "…") + message.more_line() + ". "});
  // Only an open call has a summary of its list. What an ending names may be in the backlog by now.
  const bool is_open = !message.list_summary.empty();
  const std::string whole = is_open ? message.list_summary : "All open faults";
  if (!message.link.empty()) {
    extend(line, {.text = whole, .link = message.link + "#faults"});
  } else if (!has_more) {
    extend(line, {whole});
  } else if (message.list_in_thread && is_open) {
    extend(line, {whole + " (in the call's thread)"});
  } else {
    extend(line, {whole + " (run "});
    extend(line, {"regroup faults " + shell_word(message.project) + (is_open ? "" : " --backlog"),
                  Kind::command});
    extend(line, {")"});
  }
  return line;
}

MessageLayout layout_naming(std::size_t count, Message message) {
  using enum MessageEvent;
  const bool shows_assignees = std::any_of(message.items.begin(), message.items.end(),
                                           [](const WorkItem& i) { return !i.assignee.empty(); });
  message.more_items += static_cast<int>(message.items.size() - count);
  message.items.resize(count);
  MessageLayout layout{.tone = tone_shown(message), .lead = lead_of(message)};
  extend(layout.title, {symbol_before(message) + message.headline});
  if (!message.project.empty()) {
    extend(layout.title, {": "});
    extend(layout.title, {message.project, Kind::foreign});
  }
  const bool says_who_answered =
      message.event == acknowledged || message.event == ended || message.event == reopened;
  add_line(layout.above, {message.note, Kind::foreign, Stress::strong});
  add_line(layout.above, {message.reason});
  add_line(layout.above, {message.detail, says_who_answered ? Kind::person : Kind::foreign});
  for (const WorkItem& item : message.items)
    layout.items.push_back(item_line(item, shows_assignees));
  layout.below = {way_to_the_rest(message), earlier_line(message.earlier)};
  std::erase_if(layout.below, [](const Line& line) { return line.empty(); });
  add_line(layout.below, {message.legend, Kind::own, Stress::soft});
  add_line(layout.below, {message.commands(), Kind::command, Stress::soft});
  if (!message.answer_url.empty())
    layout.buttons.push_back({"Answer", Kind::own, Stress::strong, message.answer_url});
  if (!message.link.empty())
    layout.buttons.push_back({.text = "Charts and reasons", .link = message.link});
  layout.small_print = message.footer();
  return layout;
}

}  // namespace

std::vector<Line> MessageLayout::below_with_links() const {
  std::vector<Line> lines = below;
  if (!buttons.empty()) lines.emplace_back();
  for (const Span& button : buttons) {
    if (!lines.back().empty()) lines.back().push_back({" · "});
    lines.back().push_back(button);
  }
  return lines;
}

MessageLayout lay_out(const Message& message, const Fits& fits) {
  const Message tidy = tidied(message);
  std::size_t most = tidy.items.size();
  if (!tidy.link.empty() || tidy.list_in_thread) most = std::min(most, most_items_shown);
  MessageLayout whole = layout_naming(most, tidy);
  if (!fits || fits(whole)) return whole;
  std::size_t fitting = 0;
  for (std::size_t too_many = most; fitting + 1 < too_many;) {
    const std::size_t middle = (fitting + too_many) / 2;
    (fits(layout_naming(middle, tidy)) ? fitting : too_many) = middle;
  }
  return layout_naming(fitting, tidy);
}

std::vector<Message> list_replies(const Message& call, const Fits& fits) {
  std::vector<Message> replies;
  Message brief = call;
  brief.list_in_thread = true;
  if (!call.link.empty() || lay_out(brief, fits).items.size() == call.items.size()) return replies;
  for (auto next = call.items.begin(); next != call.items.end();) {
    Message reply{.id = fmt::format("{}-{}", call.id, replies.size() + 1),
                  .event = MessageEvent::list,
                  .thread = call.thread,
                  .at = call.at,
                  .project = call.project,
                  .headline = replies.empty() ? "The whole list" : "The list goes on",
                  .items = {next, call.items.end()},
                  .more_items = call.more_items,
                  .recommendation = call.recommendation};
    reply.items.resize(std::max<std::size_t>(lay_out(reply, fits).items.size(), 1));
    next += std::ssize(reply.items);
    if (next != call.items.end()) reply.more_items = 0;
    replies.push_back(std::move(reply));
  }
  return replies;
}

std::string subject_of(const Message& message) {
  std::string name = tidied({.project = message.project}).project;
  const auto is_in_word = [&](std::size_t at) {
    return at < name.size() && std::isalnum(static_cast<unsigned char>(name[at])) != 0;
  };
  for (std::size_t at = 0; (at = name.find_first_of("*_~`<>[]{}@&\\", at)) != std::string::npos;
       ++at) {
    if (name[at] != '_' || !is_in_word(at - 1) || !is_in_word(at + 1)) name[at] = ' ';
  }
  const std::string lead = lead_of(message);
  return message.headline + (name.empty() ? "" : ": " + without_addresses(name)) +
         (lead.empty() ? "" : ". " + lead);
}

std::string notification_of(const Message& message) {
  return symbol_before(message) + subject_of(message);
}

std::string colour_of(Tone tone) { return look_of(tone).colour; }

}  // namespace regroup
