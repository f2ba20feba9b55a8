#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace regroup {

struct Url {
  std::string scheme;
  std::string host;  // In lower case.
  std::string port;  // Always filled in.
  std::string path;
  bool has_login = false;

  // Returns nullopt for anything but an absolute URL.
  [[nodiscard]] static std::optional<Url> parse(const std::string& text);

  [[nodiscard]] bool is_web() const { return scheme == "http" || scheme == "https"; }
  [[nodiscard]] std::string origin() const { return scheme + "://" + host + ":" + port; }
};

// Percent-encodes all but the unreserved characters.
[[nodiscard]] std::string url_encode(std::string_view text);
[[nodiscard]] std::string url_decode(std::string_view text);

using Query = std::initializer_list<std::pair<std::string_view, std::string>>;
// Appends the parameters whose value is not empty.
[[nodiscard]] std::string with_query(std::string url, Query parameters);

// The decoded value of a query parameter; empty if absent.
[[nodiscard]] std::string query_value(std::string_view url, std::string_view name);
// Gives a parameter a new value; an empty one removes it.
[[nodiscard]] std::string replace_query_value(std::string_view url, std::string_view name,
                                              const std::string& value);

// `url` with the query of `link` in place of its own; empty if `link` has none.
[[nodiscard]] std::string with_query_of(std::string_view link, std::string_view url);

// `reference`, which may be relative, as seen from `base`; empty if it is no URL.
[[nodiscard]] std::string resolve_url(const std::string& base, const std::string& reference);

// Whether `host` is a name or an address of this machine only.
[[nodiscard]] bool is_loopback(std::string_view host);
// Whether a link from outside may be offered to people: it begins with http:// or https://.
[[nodiscard]] bool is_web_link(std::string_view link);

}  // namespace regroup
