#pragma once

#include <functional>
#include <optional>
#include <string>

#include "connectors/sources/polling/feed.hpp"

namespace regroup {

// A paged list on a server, described so that one piece of code can keep up with any of them.
struct Listing {
  enum class Order {
    oldest_change_first,  // Filtered by the server. Asked again from the last time seen.
    newest_change_first,  // Not filtered. Read until it is older than the cursor.
    other,                // Read to the end before the cursor moves.
  };

  Order order = Order::other;
  std::function<std::string(Api&, Instant since)> first_url;
  std::string items_key;  // Empty where the answer is itself the list.
  // The time by which the list is filtered or sorted.
  std::function<std::optional<Instant>(const JsonView&)> changed;
  // Empty after the last page. Unset: follow the Link header.
  std::function<std::string(Api&, const Reply&)> next_url;
  // For servers that answer a bad token or name with an empty list: throws if that is the cause.
  std::function<void(Api&)> verify;
  Seconds overlap = std::chrono::minutes{5};  // Changes can become visible late.
  // For a list whose order is uncertain: a poll that reconciles reads this much further back.
  std::chrono::days look_back{};
  // For a list that is not read by GET; its URLs then only describe its pages.
  std::function<Reply(Api&, const std::string& url)> fetch{};

  [[nodiscard]] Reply page_at(Api& api, const std::string& url,
                              const std::string& etag = "") const {
    return fetch ? fetch(api, url) : api.get(url, etag);
  }
};

inline constexpr const char* pages_in_a_circle =
    "the server's pages go round in a circle; check any proxy or cache before it";

// A Listing::first_url for a list that takes no time.
[[nodiscard]] std::function<std::string(Api&, Instant)> fixed_url(std::string url);
// A Listing::changed that reads one field.
[[nodiscard]] std::function<std::optional<Instant>(const JsonView&)> time_in(std::string field);

// The next page of a list that is paged by an offset; empty once `total` is reached.
[[nodiscard]] std::string next_by_offset(const Reply& reply, std::string_view items_key,
                                         std::string_view parameter,
                                         std::optional<long long> total);

struct Scanned {
  std::vector<JsonView> items;
  bool more = false;
  bool unchanged = false;    // The server said that the list is as it was.
  bool starts_over = false;  // This was the last page, but an interruption calls for another pass.
};

// Reads the next page of what has changed, and moves `state` on. An interrupted scan resumes.
[[nodiscard]] Scanned scan(const Listing& listing, Api& api, const PollRequest& request,
                           Json& state);

}  // namespace regroup
