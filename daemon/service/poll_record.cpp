#include "daemon/service/poll_record.hpp"

#include "daemon/store/event_writer.hpp"

namespace regroup {

void record_page(Database& database, const PollPlace& place, const PollRequest& request,
                 const Page& page, Moment now) {
  const bool empty = page.events.empty() && page.retractions.empty() && !page.whole && !page.scope;
  if (page.next && empty && page.cursor == request.cursor) return;
  const SourceState& source = place.source;
  Transaction transaction(database, Transaction::Kind::repeatable);
  EventWriter writer(database, place.project, source.id, source.generation, request.now);
  for (const Retraction& retraction : page.retractions) writer.retract(retraction);
  for (const Event& event : page.events) writer.put(event);
  if (page.whole) writer.retract_all_but(page.events);
  save_cursor(database, source.id, page.cursor);
  if (page.scope) save_scope(database, source.id, *page.scope);
  note_clock(database, place.project, to_instant(now));
  if (!source.synced)
    note_sync_begun(database, place.project, source.id, place.began, request.floor);
  if (page.next) {
    note_unfinished_poll(database, source.id);
  } else {
    if (!source.synced) writer.retract_earlier_generations();
    writer.apply_endings();
    note_good_poll(database, source.id, to_instant(now),
                   Wait::of(page.pause.value_or(Seconds{0}), now));
  }
  transaction.commit();
}

void record_failure(Database& database, const PollPlace& place, const PollError& error,
                    Moment now) {
  Transaction transaction(database, Transaction::Kind::repeatable);
  note_failed_poll(database, place.source.id, to_instant(now), error.message,
                   Wait::of(error.retry_after.value_or(Seconds{0}), now));
  transaction.commit();
}

}  // namespace regroup
