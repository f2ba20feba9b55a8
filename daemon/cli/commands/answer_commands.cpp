// `ack`, `snooze` and `done`.

#include <fmt/format.h>
#include <pwd.h>
#include <unistd.h>

#include <cstdlib>

#include "connectors/base/errors.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/advisor/call_timing.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/decisions/answering.hpp"
#include "daemon/store/files.hpp"
#include "daemon/wording/explanation_sentences.hpp"

namespace regroup {
namespace {

std::string login_name() {
  if (const char* before_sudo = std::getenv("SUDO_USER")) return before_sudo;
  const passwd* user = getpwuid(getuid());
  return user != nullptr ? user->pw_name : fmt::format("user {}", getuid());
}

std::optional<Instant> snooze_end(const Invocation& args, const Project& project, Instant now) {
  if (args.all("--until").size() + args.all("--for").size() + args.all("DURATION").size() > 1) {
    args.fail(args.has("--until") ? "--until" : "--for",
              "is a second end; give one duration, or --until");
  }
  const std::optional<Seconds> length =
      args.duration(args.has("--for") ? "--for" : "DURATION", project.day_lengths());
  if (!args.has("--until"))
    return length ? std::optional(project.calendar.after(now, *length)) : std::nullopt;
  const std::optional<Instant> until = parse_time(args.text("--until"), project.zone);
  if (until <= now)
    args.fail("--until",
              fmt::format("is no date in the future; write one such as {}, or use --for 2d",
                          project.local_date(now + std::chrono::days{2})));
  return until;
}

std::string snooze_confirmation(const Project& project, const Advice& advice, Instant until) {
  const std::string end = local_minute(until, project.zone);
  if (advice.state.call) return fmt::format("the call stands, with no reminder until {}.", end);
  const std::string undo = fmt::format(R"(To take that back, run "regroup snooze {} --undo".)",
                                       shell_word(project.name));
  if (!project.sprints) return fmt::format("no call will open until {}. {}", end, undo);
  return fmt::format(
      "{}no call will open before the planning on {}. {}",
      advice.step.not_this_sprint ? "the call is withdrawn, its faults still count, and " : "",
      project.local_date(first_chance_to_call(project, advice.state, advice.state.evaluated_at)),
      undo);
}

std::string confirmation(const Project& project, const Answer& answer, const Answered& answered) {
  const std::string name = shell_word(project.name);
  const Advice& advice = answered.after.advice;
  if (answer.kind == AnswerKind::ack)
    return fmt::format(
        "the team is coordinating, and reminders stop until a week passes with nothing closed. "
        "The call ends once its list is closed, or with \"regroup done {}\".",
        name);
  if (answered.until) return snooze_confirmation(project, advice, *answered.until);
  if (answer.kind == AnswerKind::unsnooze)
    return advice.state.call ? "the snooze is taken back, and a call is open."
                             : "the snooze is taken back, so calls can open again.";
  if (answer.kind == AnswerKind::undo)
    return fmt::format("the \"done\" is undone. The project is {}, with {}.",
                       name_of(advice.project_state()), counted(advice.faults(), "counted fault"));
  return fmt::format(
      "done. {} to the backlog, and counting starts afresh. If that was a mistake, run "
      "\"regroup done {} --undo\".",
      answered.moved_to_backlog == 0 ? "Nothing went"
                                     : counted(answered.moved_to_backlog, "open fault") + " went",
      name);
}

int answer_with(const Invocation& args, AnswerKind kind) {
  const Config config = args.load();
  const Project& project = args.project(config);
  Answer answer{
      kind, args.environment.now(),
      shorten(one_line(args.has("--by") ? args.text("--by") : login_name()), most_name_length),
      one_line(args.text("--note"))};
  if (shorten(answer.note, 2000) != answer.note)
    args.fail("--note", "is over 2,000 characters long; shorten it");
  if (kind == AnswerKind::snooze) answer.until = snooze_end(args, project, answer.at);
  Database database = open_for_writing(config.database);
  const Answered answered = give_answer(database, config, project, answer);
  const Json result{{"project", project.name},
                    {"answer", kind},
                    {"at", answer.at},
                    {"by", answer.who},
                    {"note", answer.note},
                    {"until", answered.until},
                    {"state", name_of(answered.after.advice.project_state())},
                    {"moved_to_backlog", answered.moved_to_backlog},
                    {"recommendation", answered.recommendation}};
  if (!args.printed_receipt(result))
    print_sentences(args.environment.out,
                    {project.name + ": " + confirmation(project, answer, answered)});
  return 0;
}

}  // namespace

int ack_command(const Invocation& args) { return answer_with(args, AnswerKind::ack); }
int snooze_command(const Invocation& args) {
  if (args.has("--undo") && (args.has("--until") || args.has("--for") || args.has("DURATION")))
    throw InputError("--undo takes a snooze back, and needs no end; leave out one of the two");
  return answer_with(args, args.has("--undo") ? AnswerKind::unsnooze : AnswerKind::snooze);
}
int done_command(const Invocation& args) {
  return answer_with(args, args.has("--undo") ? AnswerKind::undo : AnswerKind::done);
}

}  // namespace regroup
