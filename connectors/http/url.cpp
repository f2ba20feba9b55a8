#include "connectors/http/url.hpp"

#include <curl/curl.h>

#include <new>

#include "connectors/base/handles.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

using CurlUrl = Handle<CURLU, curl_url_cleanup>;
using CurlText = Handle<char, curl_free>;

bool set_url(const CurlUrl& url, const std::string& text) {
  return url && curl_url_set(url.get(), CURLUPART_URL, text.c_str(), 0) == CURLUE_OK;
}

std::string url_part(const CurlUrl& url, CURLUPart part, unsigned flags = 0) {
  char* text = nullptr;
  if (curl_url_get(url.get(), part, &text, flags) != CURLUE_OK) return "";
  return CurlText(text).get();
}

std::vector<std::string> parameters_of(std::string_view url) {
  const std::size_t mark = url.find('?');
  return split(mark == std::string_view::npos ? "" : url.substr(mark + 1), '&');
}

}  // namespace

std::optional<Url> Url::parse(const std::string& text) {
  const CurlUrl url(curl_url());
  if (!set_url(url, text)) return std::nullopt;
  return Url{url_part(url, CURLUPART_SCHEME), lowercase(url_part(url, CURLUPART_HOST)),
             url_part(url, CURLUPART_PORT, CURLU_DEFAULT_PORT), url_part(url, CURLUPART_PATH),
             !(url_part(url, CURLUPART_USER) + url_part(url, CURLUPART_PASSWORD)).empty()};
}

std::string url_encode(std::string_view text) {
  if (text.empty()) return "";  // libcurl takes a length of zero to mean "up to a null".
  const CurlText encoded(curl_easy_escape(nullptr, text.data(), static_cast<int>(text.size())));
  if (!encoded) throw std::bad_alloc();
  return encoded.get();
}

std::string url_decode(std::string_view text) {
  if (text.empty()) return "";
  int length = 0;
  const CurlText decoded(
      curl_easy_unescape(nullptr, text.data(), static_cast<int>(text.size()), &length));
  if (!decoded) throw std::bad_alloc();
  return {decoded.get(), static_cast<std::size_t>(length)};
}

std::string with_query(std::string url, Query parameters) {
  for (const auto& [name, value] : parameters) {
    if (value.empty()) continue;
    url += url.find('?') == std::string::npos ? '?' : '&';
    url.append(name).append("=").append(url_encode(value));
  }
  return url;
}

std::string query_value(std::string_view url, std::string_view name) {
  for (const std::string& parameter : parameters_of(url)) {
    if (parameter.starts_with(std::string(name) + "=")) {
      return url_decode(std::string_view(parameter).substr(name.size() + 1));
    }
  }
  return "";
}

std::string replace_query_value(std::string_view url, std::string_view name,
                                const std::string& value) {
  std::vector<std::string> kept = parameters_of(url);
  std::erase_if(kept, [&](const std::string& p) { return p.starts_with(std::string(name) + "="); });
  const std::string base(url.substr(0, url.find('?')));
  return with_query(kept.empty() ? base : base + "?" + join(kept, "&"), {{name, value}});
}

std::string with_query_of(std::string_view link, std::string_view url) {
  const std::size_t query = link.find('?');
  if (query == std::string_view::npos) return "";
  return std::string(url.substr(0, url.find('?'))).append(link.substr(query));
}

std::string resolve_url(const std::string& base, const std::string& reference) {
  const CurlUrl url(curl_url());
  return set_url(url, base) && set_url(url, reference) ? url_part(url, CURLUPART_URL) : "";
}

bool is_web_link(std::string_view link) {
  const std::string scheme = lowercase(link.substr(0, link.find("://")));
  return scheme.size() < link.size() && (scheme == "http" || scheme == "https");
}

bool is_loopback(std::string_view host) {
  return host == "localhost" || host == "::1" || host == "[::1]" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == std::string::npos);
}

}  // namespace regroup
