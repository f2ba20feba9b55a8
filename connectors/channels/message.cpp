#include "connectors/channels/message.hpp"

#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/http/url.hpp"

namespace regroup {

// Earlier versions stored the label and the title together, as "text".
REGROUP_JSON_FIELDS(WorkItem, id, label, UNDER_KEY(title, "text"), link, opened_at, closed_at,
                    priority, assignee, weight, urgent, place, age)
REGROUP_JSON_FIELDS(Message, id, event, thread, at, project, tone, headline, summary, action,
                    reason, detail, items, more_items, list_summary, earlier, answer, link,
                    NOT_STORED(legend), NOT_STORED(answer_url), NOT_STORED(note),
                    NOT_STORED(subject), NOT_STORED(list_in_thread), faults, threshold, releases,
                    modules, backlog, recommendation, final, listed, remaining, outcome,
                    standing_backlog, weighted_faults, effort_days, sprint_share, opened, closed)

namespace {

std::string embeddable_link(const std::string& link) {
  if (link.size() > 400) return "";
  std::string safe;
  for (const unsigned char c : link) {
    const bool plain =
        c > ' ' && c < 127 &&
        std::string_view("<>|()[]`\"\\{}@").find(static_cast<char>(c)) == std::string::npos;
    safe += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return safe;
}

void tidy(WorkItem& item) {
  const auto cut = [](std::string& text, std::size_t most) {
    text = shorten(trim(one_line(text)), most);
  };
  cut(item.label, 60);
  cut(item.title, 140);
  cut(item.assignee, 60);
  if (item.name().empty()) item.title = "(no title)";
  item.link = is_web_link(item.link) ? embeddable_link(item.link) : "";
}

}  // namespace

std::string Message::more_line() const {
  if (more_items == 0) return "";
  return items.empty() ? counted(more_items, "fault") + " not listed"
                       : fmt::format("and {} more", grouped(more_items));
}

std::string Message::footer() const {
  return recommendation ? fmt::format("Recommendation {}, message {}", *recommendation, id)
                        : "Message " + id;
}

std::string to_stored_text(const Message& message) { return dump_json(message); }

std::optional<Message> from_stored_text(const std::string& text) {
  try {
    Message message = Json::parse(text).get<Message>();
    return message.headline.empty() ? std::nullopt : std::optional(std::move(message));
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

Message tidied(Message message) {
  message.project = shorten(one_line(message.project), 100);
  message.detail = shorten(one_line(message.detail), 400);
  message.answer = shorten(one_line(message.answer), 400);
  message.note = shorten(one_line(message.note), 400);
  message.link = embeddable_link(message.link);
  message.answer_url = embeddable_link(message.answer_url);
  for (WorkItem& item : message.items) tidy(item);
  for (WorkItem& item : message.earlier) tidy(item);
  return message;
}

std::string without_addresses(const std::string& text) {
  return replace_all(replace_all(text, "://", "[:]//"), "www.", "www[.]");
}

}  // namespace regroup
