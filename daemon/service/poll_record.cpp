#include "daemon/service/poll_record.hpp"

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "daemon/store/cursors.hpp"
#include "daemon/store/event_writer.hpp"
#include "daemon/store/source_edits.hpp"

namespace regroup {

std::optional<std::string> record_page(Database& database, const Source& settings,
                                       const PollPlace& place, const PollRequest& request,
                                       const Page& page, Moment now) {
  const bool empty = page.events.empty() && page.retractions.empty() &&
                     page.changed_matches.empty() && !page.whole && !page.scope;
  if (page.next && empty && page.cursor == request.cursor) return std::nullopt;
  const SourceState& source = place.source;
  // A push that was stored during this poll is newer, and has done all that the poll would.
  if (settings.push_token && load_cursor(database, source.id) != request.cursor)
    return std::nullopt;
  Transaction transaction(database, Transaction::Kind::repeatable);
  EventWriter writer(database, place.project, source.id, source.generation, request.now);
  writer.inherit_from(place.former);
  for (const Retraction& retraction : page.retractions) writer.retract(retraction);
  for (const Event& event : page.events) writer.put(event);
  if (page.whole) writer.retract_all_but(page.events);
  save_poll_position(database, source.id, page);
  if (page.scope) save_scope(database, source.id, *page.scope);
  note_clock(database, place.project, to_instant(now));
  if (!source.synced)
    note_sync_begun(database, place.project, source.id, place.began, request.floor);
  std::optional<std::string> doubt;
  bool outdated = false;
  if (page.next) {
    note_unfinished_poll(database, source.id);
  } else {
    if (!source.synced) settle_sync(database, settings, source, request.now);
    if (const int held = writer.apply_plausible_closings(); held > 0) {
      doubt = fmt::format(
          "{} left it at once without being closed, as when a label or type is renamed; mend its "
          "filter, or, if they were "
          "removed on purpose, wait: they stop counting after {}",
          counted(held, "open fault"), format_span(mass_removal_delay));
      note_doubtful_poll(database, source.id, to_instant(now), *doubt);
    } else {
      note_good_poll(database, source.id,
                     to_instant(std::min(now, place.oldest_shared_answer.value_or(now))),
                     Wait::of(page.pause.value_or(Seconds{0}), now));
      const std::optional<Instant> written = page.written_at     ? page.written_at
                                             : source.written_at ? source.written_at
                                                                 : page.waiting_since;
      doubt = settings.why_outdated(written, to_instant(now));
      outdated = doubt.has_value();
      if (outdated)
        note_failed_poll(database, source.id, settings.outdated_at(*written), *doubt, {});
    }
  }
  if (page.written_at || outdated || source.outdated)
    save_age(database, source.id, page.written_at, outdated);
  transaction.commit();
  return doubt;
}

void record_failure(Database& database, const PollPlace& place, const PollError& error,
                    Moment now) {
  Transaction transaction(database, Transaction::Kind::repeatable);
  note_failed_poll(database, place.source.id, to_instant(now), error.message,
                   Wait::of(error.retry_after.value_or(Seconds{0}), now));
  if (place.source.outdated) save_age(database, place.source.id, std::nullopt, false);
  transaction.commit();
}

}  // namespace regroup
