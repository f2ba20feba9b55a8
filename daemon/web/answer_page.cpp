#include "daemon/web/answer_page.hpp"

#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/store/posts.hpp"
#include "daemon/web/fault_list.hpp"
#include "daemon/web/html.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_note_length = 500;

std::string field(const Form& form, const std::string& name) {
  return form.count(name) == 1 ? std::string(trim(one_line(form.find(name)->second))) : "";
}

// What the page shows: the call's message, and its list as it is now.
struct LinkedCall {
  std::optional<CallMessage> shown;
  const Project* project = nullptr;
  Json view;  // Null unless the call is open.
};

LinkedCall find_call(Database& database, const Config& config, const std::string& thread,
                     Instant now) {
  const Transaction transaction(database, Transaction::Kind::read);
  LinkedCall call{load_call_message(database, thread)};
  call.project = call.shown ? config.find_project(call.shown->message.project) : nullptr;
  if (call.project == nullptr) return call;
  const Project& project = *call.project;
  const std::optional<Call> open = load_project(database, project).state.call;
  if (!open || open->thread != thread) return call;
  const Snapshot snapshot = load_snapshot(database, config, project, now);
  WorkList work(database, project, snapshot, now);
  const Message& message = call.shown->message;
  call.view = {{"title", message.headline + ": " + project.name},
               {"state", message.note},
               {"answered", call.shown->stage},
               {"action", message.action},
               {"summary", message.summary},
               {"reason", first_message(database, thread).value().reason},
               {"project_link", message.link},
               {"for_sprint", is_sprint_call(*open, project)},
               {"tomorrow", project.local_date(now + std::chrono::days{1})},
               {"most_name_length", most_name_length},
               {"most_note_length", most_note_length},
               {"list", call_list_view(work, *open)}};
  return call;
}

AnswerPage page_of_ending(const std::optional<CallMessage>& call) {
  Json view{
      {"title", "This call has ended"},
      {"texts",
       Json::array(
           {"There is nothing more to answer. The next call will bring a link of its own."})}};
  if (call) {
    const Message& message = call->message;
    view.update(
        {{"title", message.project + ": this call has ended"}, {"project_link", message.link}});
    if (call->ended) view["verdict"] = fmt::format("{}. {}", message.headline, message.note);
  }
  return {410, html::page("notice.html", view)};
}

AnswerPage page_of(const LinkedCall& call, int status = 200, const std::string& problem = "",
                   const Form& typed = {}) {
  if (call.view.is_null()) return page_of_ending(call.shown);
  Json view = call.view;
  view["problem"] = problem;
  for (const std::string name : {"by", "note", "until"}) view[name] = field(typed, name);
  for (const std::string choice : {"ack", "snooze", "done"})
    view["chose_" + choice] = field(typed, "answer") == choice;
  return {status, html::page("answer.html", view)};
}

}  // namespace

AnswerPage show_call(Database& database, const Config& config, const std::string& thread,
                     Instant now) {
  return page_of(find_call(database, config, thread, now));
}

AnswerPage answer_call(Database& database, const Config& config, const std::string& thread,
                       const Form& form, const TakeAnswer& take, Instant now) {
  const LinkedCall call = find_call(database, config, thread, now);
  if (call.view.is_null()) return page_of(call);
  const std::optional<AnswerKind> kind = named<AnswerKind>(field(form, "answer"));
  if (!kind || kind > AnswerKind::done)
    return page_of(call, 400, "Choose one of the three answers.", form);
  Answer answer{.kind = *kind,
                .at = now,
                .who = field(form, "by"),
                .note = field(form, "note"),
                .via = AnswerWay::link,
                .thread = thread};
  if (const std::string until = field(form, "until");
      kind == AnswerKind::snooze && !until.empty()) {
    answer.until = parse_time(until, call.project->zone);
    if (answer.until <= now)
      return page_of(call, 400, "Give a date in the future to snooze until, or none.", form);
  }
  if (answer.who.empty())
    return page_of(call, 400, "Give your name, so that the team knows who answered.", form);
  if (shorten(answer.who, most_name_length) != answer.who ||
      shorten(answer.note, most_note_length) != answer.note)
    return page_of(call, 400,
                   fmt::format("Keep the name to {} characters, and the note to {}.",
                               most_name_length, most_note_length),
                   form);
  switch (take(call.shown->message.project, answer)) {
    case LinkResult::taken:
      return {303};
    case LinkResult::call_ended:
      return page_of_ending(find_call(database, config, thread, now).shown);
    default:
      return page_of(call, 503, "The answer could not be stored just now. Try again in a minute.",
                     form);
  }
}

}  // namespace regroup
