#include "connectors/sources/polling/source.hpp"

#include <utility>

#include <fmt/format.h>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/sources/polling/cursor.hpp"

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
  for (std::string* word : {&event.resolution, &event.priority, &event.assignee})
    *word = shorten(one_line(redactor.scrub(*word)), 80);
  for (std::string& label : event.labels) label = shorten(one_line(redactor.scrub(label)), 80);
  if (event.closed_at) event.closed_at = std::max(event.at, *event.closed_at);
}

// An empty or damaged text gives the cursor of a first sync.
Cursor parse_cursor(const std::string& text, const Source& source, Instant now, Page& page) {
  Json json = Json::parse(text, nullptr, false);
  if (json.is_array()) return convert_old_cursor(std::move(json), source, now, page);
  return json.is_object() ? json.get<Cursor>() : Cursor{};
}

Cursor cursor_for(const PollRequest& request, const Source& source, FeedName feed, Page& page) {
  Cursor cursor = parse_cursor(request.cursor, source, request.now, page);
  if (!cursor.position(feed).empty() || request.earlier_cursor.empty()) return cursor;
  Page unused;
  Cursor earlier = parse_cursor(request.earlier_cursor, source, request.now,
                                request.cursor.empty() ? page : unused);
  if (request.cursor.empty()) cursor.tracker = std::move(earlier.tracker);
  cursor.before_edit = std::move(earlier.position(feed));
  return cursor;
}

// A server may turn into another variant, as Jira does when a site moves to the cloud.
bool read_from_any_variant(const Feed& feed, Api& api, const PollRequest& request, Cursor& cursor,
                           Page& page) {
  const Server& server = api.server();
  if (server.identify && cursor.server_variant.empty())
    cursor.server_variant = server.identify(api);
  api.variant = cursor.server_variant;
  try {
    return feed.read(api, request, cursor, page);
  } catch (const PollFailure& failure) {
    if (!server.identify || failure.kind != PollFailure::Kind::not_found) throw;
    cursor.server_variant = server.identify(api);
    if (std::exchange(api.variant, cursor.server_variant) == cursor.server_variant) throw;
    cursor.position(request.step.feed) = Json::object();
    page = {};
    return feed.read(api, request, cursor, page);
  }
}

std::optional<PollStep> step_after(const Source& source, const PollRequest& request) {
  for (const auto& [name, feed] : source.feeds) {
    const bool is_due =
        request.reconciles() || (name != FeedName::open_issues && name != FeedName::checks);
    if (name > request.step.feed && is_due) return PollStep{name};
  }
  return std::nullopt;
}

Page read_page(const Source& source, Api& api, const PollRequest& request) {
  const FeedName feed = request.step.feed;
  Page page;
  Cursor cursor = cursor_for(request, source, feed, page);
  const std::vector<std::string> old_notes = cursor.notes;
  if (!page.changed_matches.empty()) {
    page.next =
        request.step;  // The matches of an old cursor are stored first, as a page of their own.
  } else if (read_from_any_variant(*source.feeds.at(feed), api, request, cursor, page)) {
    page.next = PollStep{feed, true};
  } else {
    page.next = step_after(source, request);
  }
  for (Event& event : page.events) clean_event(event, api.redactor());
  for (const std::string& note : api.notes()) {
    if (!is_one_of(note, cursor.notes)) cursor.notes.push_back(note);
  }
  for (const std::string& note : cursor.notes) {
    if (!is_one_of(note, old_notes)) page.new_notes.push_back(note);
  }
  page.cursor = dump_json(cursor);
  page.pause = api.pause();
  return page;
}

// A push asks nothing of any server.
struct NoNetwork final : Transport {
  tl::expected<HttpResponse, TransportError> send(const HttpRequest& /*request*/,
                                                  const Route& /*route*/) override {
    return tl::unexpected(TransportError{});
  }
  tl::expected<Rejections, TransportError> send(const Mail& /*mail*/,
                                                const Route& /*route*/) override {
    return tl::unexpected(TransportError{});
  }
};

}  // namespace

tl::expected<Page, PollError> Source::poll(Transport& transport, const PollRequest& request) const {
  Api api(transport, server, request.now);
  const auto message_of = [&](const std::exception& error) {
    return shorten(one_line(api.redactor().scrub(error.what())), 1000);
  };
  try {
    return read_page(*this, api, request);
  } catch (const PollFailure& error) {
    return tl::unexpected(PollError{message_of(error), error.retry_after,
                                    error.kind == PollFailure::Kind::rate_limited});
  } catch (const std::exception& error) {
    return tl::unexpected(PollError{message_of(error)});
  }
}

tl::expected<Page, PollError> Source::receive(const PollRequest& request) const {
  NoNetwork network;
  return poll(network, request);
}

std::optional<std::string> Source::why_outdated(std::optional<Instant> written, Instant now) const {
  if (!outdated_at || !written || now < outdated_at(*written)) return std::nullopt;
  return fmt::format(
      "nothing has been {} since {}, and max_age has passed; check the job that {} it",
      push_token ? "pushed" : "written", usual_zone.format("%Y-%m-%d %H:%M", *written),
      push_token ? "sends" : "writes");
}

std::vector<std::string> Source::notes(const std::string& cursor) const try {
  Page unused;
  return parse_cursor(cursor, *this, {}, unused).notes;
} catch (const Json::exception&) {
  return {};  // The next poll reports the damage.
}

}  // namespace regroup
