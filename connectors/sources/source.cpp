#include "connectors/sources/source.hpp"

#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/sources/trackers/tracker_state.hpp"

namespace regroup {
namespace {

void clean_event(Event& event, const Redactor& redactor) {
  if (event.id.empty() || event.id.size() > most_id_bytes) {
    throw PollFailure(fmt::format(
        "an item has no id, or one of over {} bytes; check that url names the right kind of server",
        most_id_bytes));
  }
  event.title = shorten(one_line(redactor.scrub(event.title)), most_title_length);
  event.label = shorten(one_line(redactor.scrub(event.label)), 80);
  for (std::string* word : {&event.resolution, &event.priority})
    *word = shorten(one_line(redactor.scrub(*word)), 80);
  for (std::string& label : event.labels) label = shorten(one_line(redactor.scrub(label)), 80);
  if (event.closed_at) event.closed_at = std::max(event.at, *event.closed_at);
}

}  // namespace

tl::expected<Page, PollError> Source::poll(Transport& transport, const PollRequest& request) const {
  Api api(transport, server, request.now);
  const auto said = [&](const std::exception& error) {
    return shorten(one_line(api.redactor().scrub(error.what())), 1000);
  };
  try {
    Json cursor = Json::parse(request.cursor, nullptr, false);
    if (!cursor.is_array()) cursor = Json::array();
    while (cursor.size() < feeds.size()) cursor.push_back(Json::object());

    Page page;
    const std::size_t feed = request.step.feed;
    if (read_feed(*feeds.at(feed), api, request, cursor, page)) {
      page.next = PollStep{feed, true};
    } else if (feed + 1 < feeds.size() && feed_is_due(*feeds[feed + 1], request)) {
      page.next = PollStep{feed + 1, false};
    }
    for (Event& event : page.events) clean_event(event, api.redactor());
    page.cursor = dump_json(cursor);
    page.pause = api.pause();
    return page;
  } catch (const PollFailure& error) {
    return tl::unexpected(PollError{said(error), error.retry_after, error.status == 429});
  } catch (const std::exception& error) {
    return tl::unexpected(PollError{said(error)});
  }
}

}  // namespace regroup
