#include "daemon/wording/call_sentences.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"

namespace regroup {

std::string progress_phrase(const Progress& progress) {
  std::string phrase = fmt::format("{} of {} closed", grouped(progress.closed()),
                                   counted(progress.listed, "listed fault"));
  if (progress.dismissed == 0) return phrase;
  return fmt::format("{} ({} fixed, {} dismissed)", phrase,
                     grouped(progress.closed() - progress.dismissed), grouped(progress.dismissed));
}

std::string_view ending_phrase(Ending ending) {
  switch (ending) {
    case Ending::clear:
    case Ending::fixed:
      return "all clear";
    case Ending::partly:
      return "partly done";
    case Ending::withdrawal:
      return "withdrawn";
    default:
      return name_of(ending);
  }
}

std::string_view ending_headline(Ending ending) {
  switch (ending) {
    case Ending::done:
      return "Done";
    case Ending::partly:
      return "Partly done";
    case Ending::lapsed:
      return "The call has lapsed";
    case Ending::withdrawal:
      return "The call is withdrawn";
    default:
      return "All clear";
  }
}

std::string standing_backlog_hint(Instant oldest, const TimeZone& zone, Instant now) {
  return fmt::format(
      "The open faults go back to {}, so this is a standing backlog and no emergency. To count "
      "only "
      "from today, add \"start: {}\" to the project's settings, or answer \"done\".",
      zone.format("%Y-%m-%d", oldest), zone.format("%Y-%m-%d", now));
}

}  // namespace regroup
