#include "connectors/sources/polling/listing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "connectors/base/crypto.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

using std::chrono::seconds;

// GitHub lists nothing "since" the very first second of 1970.
constexpr Instant earliest_since{std::chrono::days{1}};
constexpr std::size_t lowest_known_cap = 1000;

// One pass over what has changed since the cursor.
struct Scan {
  std::string url;  // Of its next page.
  Instant asked_from;
  Instant began;  // On the server's clock.
  std::optional<Instant> newest;
  bool interrupted = false;
  std::size_t items = 0;
  std::optional<Instant> oldest;
  std::vector<std::string> trail;  // Digests of the last pages and links, to notice a circle.
};
REGROUP_JSON_FIELDS(Scan, url, asked_from, began, newest, interrupted, items, oldest, trail)

struct ListCursor {
  std::optional<Instant> since;
  std::optional<Instant> newest;
  std::string etag;
  std::string etag_url;
  std::optional<Scan> scan;
};
REGROUP_JSON_FIELDS(ListCursor, since, newest, etag, etag_url, scan)

std::optional<Reply> resume(const Listing& listing, Api& api, const PollRequest& request,
                            Scan& scan) {
  if (!request.step.continuing) {
    scan.interrupted = true;
    scan.trail.clear();
  }
  try {
    return listing.page_at(api, scan.url);
  } catch (const PollFailure& failure) {
    // Some servers link to more pages than they will give. If the list has the newest first, all
    // that is lost is old history.
    if (listing.order == Listing::Order::newest_change_first &&
        failure.kind == PollFailure::Kind::rejected && scan.items >= lowest_known_cap) {
      api.add_note(fmt::format(
          "the server lists only the newest {} items, so the history before {} is missing",
          grouped(static_cast<long long>(scan.items)),
          format_time(scan.oldest.value_or(scan.began))));
      scan.url.clear();
    } else if (request.step.continuing || !failure.is_refusal()) {
      throw;  // Otherwise, a link or page token from an earlier poll has probably expired.
    }
    return std::nullopt;
  }
}

long long page_size_in(const std::string& url) {
  return parse_integer(query_value(url, "per_page") + query_value(url, "limit")).value_or(100);
}

void refuse_circle(Scan& scan, const Reply& reply, const std::string& next) {
  for (std::string digest : {fingerprint(reply.response.body), fingerprint(next)}) {
    if (std::find(scan.trail.begin(), scan.trail.end(), digest) != scan.trail.end()) {
      throw PollFailure(pages_in_a_circle);
    }
    scan.trail.push_back(std::move(digest));
  }
  if (scan.trail.size() > 100) scan.trail.erase(scan.trail.begin(), scan.trail.begin() + 2);
}

std::string choose_next(const Listing& listing, Api& api, const Reply& reply,
                        const std::vector<Instant>& times, Scan& scan) {
  if (listing.order == Listing::Order::newest_change_first && !times.empty() &&
      times.back() < scan.asked_from && times.back() <= times.front()) {
    return "";
  }
  std::string next = listing.next_url ? listing.next_url(api, reply) : api.next_link(reply);
  if (next.empty()) return "";
  // Ask again from the last time seen, not for the next page. If an item that was already read is
  // edited, it moves to the end, the pages shift, and paging would skip an item.
  if (listing.order == Listing::Order::oldest_change_first && !times.empty() &&
      std::is_sorted(times.begin(), times.end()) && times.back() - seconds{1} > scan.asked_from) {
    scan.asked_from = times.back() - seconds{1};
    scan.trail.clear();
    return listing.first_url(api, scan.asked_from);
  }
  refuse_circle(scan, reply, next);
  return next;
}

// The cursor follows the items' own times, so an idle list keeps its URL and with it its ETag.
void finish_scan(const Listing& listing, ListCursor& cursor, bool one_page) {
  const Scan& scan = *cursor.scan;
  if (scan.newest) {
    const auto overlap = std::chrono::ceil<seconds>(listing.overlap);
    // After a bulk edit, the overlap alone can fill several pages at every poll. The cursor then
    // moves past those items, once they are older than the overlap.
    const bool only_repeats = !one_page && scan.newest == cursor.newest;
    const Instant wanted = *scan.newest + (only_repeats ? seconds{1} : -overlap);
    cursor.since = std::max(*cursor.since, std::min(wanted, scan.began - overlap));
    cursor.newest = scan.newest;
  }
  cursor.since = std::min(*cursor.since, scan.began);  // Our clock may have run ahead.
  cursor.scan.reset();
}

}  // namespace

Scanned scan(const Listing& listing, Api& api, const PollRequest& request, Json& state) {
  auto cursor = state.get<ListCursor>();
  cursor.since = std::max(cursor.since.value_or(request.floor), earliest_since);
  // A list that has never had an item follows the floor. Teams that were added on different days
  // then send the same request, and can share its answer.
  if (request.shares && !cursor.newest && !cursor.scan)
    cursor.since = std::max(*cursor.since, request.floor);
  std::optional<Reply> reply =
      cursor.scan ? resume(listing, api, request, *cursor.scan) : std::nullopt;
  if (cursor.scan && cursor.scan->url.empty()) {
    const bool interrupted = cursor.scan->interrupted;
    finish_scan(listing, cursor, false);
    state = cursor;
    return {.more = interrupted};
  }
  const bool first_page = !reply;
  if (first_page) {
    const bool looks_back = request.reconciles() && listing.look_back.count() > 0;
    const Instant since =
        looks_back ? std::max(request.floor, *cursor.since - listing.look_back) : *cursor.since;
    const std::string url = listing.first_url(api, since);
    reply = listing.page_at(api, url, url == cursor.etag_url && !looks_back ? cursor.etag : "");
    if (reply->unchanged()) return {.unchanged = true};
    cursor.etag_url = url;
    cursor.scan = {.asked_from = since, .began = reply->response.date().value_or(request.now)};
  }

  Scanned scanned{.items = reply->list(listing.items_key)};
  if (scanned.items.empty() && listing.verify) listing.verify(api);
  Scan& scan = *cursor.scan;
  std::vector<Instant> times;
  for (const JsonView& item : scanned.items) {
    const std::optional<Instant> changed = listing.changed ? listing.changed(item) : std::nullopt;
    if (changed) times.push_back(*changed);
    scan.newest = std::max(scan.newest, changed);
  }
  scan.items += scanned.items.size();
  if (!times.empty()) scan.oldest = times.back();
  scan.url = choose_next(listing, api, *reply, times, scan);
  // What changed while a scan lay interrupted needs a fresh one before the poll is complete.
  scanned.starts_over = scan.url.empty() && scan.interrupted;
  scanned.more = !scan.url.empty() || scan.interrupted;
  // An ETag covers one page only. A full page stays the same while the list grows behind it.
  const bool may_overflow = listing.order != Listing::Order::newest_change_first &&
                            std::ssize(scanned.items) >= page_size_in(reply->url);
  cursor.etag =
      first_page && scan.url.empty() && !may_overflow ? reply->response.header("etag") : "";
  if (scan.url.empty()) finish_scan(listing, cursor, first_page);
  state = cursor;
  return scanned;
}

std::function<std::string(Api&, Instant)> fixed_url(std::string url) {
  return [url = std::move(url)](Api& /*api*/, Instant /*since*/) { return url; };
}

std::function<std::optional<Instant>(const JsonView&)> time_in(std::string field) {
  return [field = std::move(field)](const JsonView& item) { return item[field].time(); };
}

std::string next_by_offset(const Reply& reply, std::string_view items_key,
                           std::string_view parameter, std::optional<long long> total) {
  const auto count = static_cast<long long>(reply.list(items_key).size());
  const long long next = parse_integer(query_value(reply.url, parameter)).value_or(0) + count;
  if (count == 0 || (total && next >= *total)) return "";
  return replace_query_value(reply.url, parameter, std::to_string(next));
}

}  // namespace regroup
