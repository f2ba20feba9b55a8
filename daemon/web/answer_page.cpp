#include "daemon/web/answer_page.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/store/posts.hpp"
#include "daemon/web/html.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_note_length = 500;

std::string field(const Form& form, const std::string& name) {
  return form.count(name) == 1 ? std::string(trim(one_line(form.find(name)->second))) : "";
}

// No answer is preselected, so that a mail scanner which submits the form does not answer the call.
std::string form_markup(const Message& call, const Form& typed) {
  std::string choices;
  for (const auto& [value, label, effect] :
       {std::tuple{"ack", "We are on it", "Reminders pause while faults get closed."},
        {"snooze", call.sprint_share ? "Not this sprint" : "Snooze for a week",
         call.sprint_share ? "The faults still count at the next planning."
                           : "No reminder until then."},
        {"done", "We are done", "Ends the call. Whatever is still open goes to the backlog."}}) {
    choices += fmt::format(
        R"(<label class="choice"><input type="radio" name="answer" value="{}" required{}><span><b>{}</b><br><span class="soft">{}</span></span></label>)",
        value, field(typed, "answer") == value ? " checked" : "", label, effect);
  }
  return fmt::format(R"(<form method="post">{}
<label>To snooze until another day<input type="date" name="until" value="{}"></label>
<label>Your name<input name="by" value="{}" maxlength="{}" autocomplete="name" required></label>
<label>A note, if you like<input name="note" value="{}" maxlength="{}"></label>
<button>Answer</button></form>)",
                     choices, escape_markup(field(typed, "until")),
                     escape_markup(field(typed, "by")), most_name_length,
                     escape_markup(field(typed, "note")), most_note_length);
}

std::string call_markup(const Message& message) {
  TextRows faults{{"Fault", "Age"}};
  for (const WorkItem& item : message.items) faults.push_back({item.name(), item.age});
  return html::element("h1", message.headline + ": " + message.project) +
         (message.note.empty() ? "" : html::element("p", message.note, "verdict")) +
         html::paragraph({message.summary + ".", message.reason}) + html::table(faults) +
         html::element("p", message.more_line(), "soft");
}

struct LinkedCall {
  std::optional<CallMessage> shown;
  bool open = false;
};

LinkedCall find_call(Database& database, const Config& config, const std::string& thread) {
  const Transaction transaction(database, Transaction::Kind::read);
  LinkedCall call{load_call_message(database, thread)};
  if (const Project* project =
          call.shown ? config.find_project(call.shown->message.project) : nullptr) {
    const std::optional<Call> open = load_project(database, *project).state.call;
    call.open = open && open->thread == thread;
  }
  return call;
}

AnswerPage page_of(const LinkedCall& call, int status = 200, const std::string& problem = "",
                   const Form& typed = {}) {
  if (!call.open) {
    const bool known = call.shown && call.shown->ended;
    return {410, html::document("The call has ended",
                                html::element("h1", "This call has ended") +
                                    (known ? html::element("p",
                                                           call.shown->message.headline + ": " +
                                                               call.shown->message.note,
                                                           "verdict")
                                           : "") +
                                    html::element("p",
                                                  "There is nothing more to answer. The next call "
                                                  "will bring a link of its own."))};
  }
  const Message& message = call.shown->message;
  return {status,
          html::document(
              message.headline + ": " + message.project,
              call_markup(message) +
                  html::section("Your answer",
                                (problem.empty() ? "" : html::element("p", problem, "problem")) +
                                    form_markup(message, typed)))};
}

}  // namespace

AnswerPage show_call(Database& database, const Config& config, const std::string& thread) {
  return page_of(find_call(database, config, thread));
}

AnswerPage answer_call(Database& database, const Config& config, const std::string& thread,
                       const Form& form, const TakeAnswer& take, Instant now) {
  const LinkedCall call = find_call(database, config, thread);
  if (!call.open) return page_of(call);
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
    answer.until = parse_time(until, config.project(call.shown->message.project).zone);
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
      return page_of({});
    default:
      return page_of(call, 503, "The answer could not be stored just now. Try again in a minute.",
                     form);
  }
}

}  // namespace regroup
