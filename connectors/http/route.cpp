#include "connectors/http/route.hpp"

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

std::filesystem::path read_pem_path(const Settings& place, const std::string& holding) {
  std::filesystem::path path = place.path().value_or("");
  std::error_code error;  // The user who runs a command may lack permission.
  if (!path.empty() && !exists(path, error) && !error)
    place.fail_value("does not exist; name a file of " + holding);
  return path;
}

bool is_header_name(const std::string& name) {
  return !name.empty() && lowercase(name).find_first_not_of(
                              "abcdefghijklmnopqrstuvwxyz0123456789-_.") == std::string::npos;
}

Headers read_headers(const Settings& place, Redactor& redactor) {
  std::vector<std::string> taken =
      split("accept-encoding connection content-length content-type expect transfer-encoding", ' ');
  const std::size_t own = taken.size();
  Headers headers;
  for (const Settings& header : place.entries()) {
    const std::string& name = header.key();
    // The error does not quote the name: if the space after the colon is missing, the name includes
    // the secret.
    if (!is_header_name(name))
      place.fail("has a name that no header can have; write each as X-Gateway-Key: {env: NAME}");
    if (is_one_of(name, taken)) {
      header.fail(is_one_of(name, std::span(taken).first(own))
                      ? "is set by regroup itself; remove it"
                      : "is there twice, in another letter case; keep one");
    }
    taken.push_back(name);
    const std::string value = *header.secret();
    redactor.add(value);
    redactor.add(value.substr(value.rfind(' ') + 1));  // What follows "Bearer", say.
    headers.emplace_back(name, value);
  }
  return headers;
}

}  // namespace

Route read_route(const Settings& settings, Redactor& redactor) {
  Route route;
  route.proxy = settings["proxy"].secret().value_or("");
  redactor.add_url(route.proxy.find("://") == std::string::npos ? "//" + route.proxy : route.proxy);
  route.ca_file = read_pem_path(settings["ca_file"], "PEM certificates");
  route.cert_file = read_pem_path(settings["cert_file"], "a PEM client certificate");
  route.key_file = read_pem_path(settings["key_file"], "a PEM private key");
  if (!route.key_file.empty()) static_cast<void>(settings.required("cert_file", "client.pem"));
  route.timeout = settings["timeout"].positive_duration().value_or(route.timeout);
  return route;
}

Route read_http_route(const Settings& settings, Redactor& redactor) {
  Route route = read_route(settings, redactor);
  route.headers = read_headers(settings["headers"], redactor);
  return route;
}

std::string read_public_url(const Settings& url) {
  std::string text = *url.text();
  const std::optional<Url> parsed = Url::parse(text);
  if (!parsed || !parsed->is_web()) {
    url.fail("is not a web address; write one that begins with https:// or http://");
  }
  if (parsed->has_login || text.find_first_of("?#") != std::string::npos) {
    url.fail("must hold no login, ? or #; credentials have keys of their own");
  }
  while (text.ends_with('/')) text.pop_back();
  return text;
}

std::string server_message(const HttpResponse& response, const Redactor& redactor) {
  std::string message(trim(response.body).substr(0, 100'000));
  if (message.starts_with('<')) return "";
  if (const auto json = JsonView::parse(message); json && json->is_object()) {
    const JsonView& body = *json;
    for (const std::string& found :
         {body["message"].text(), body["error"]["message"].text(), body["error_description"].text(),
          body["error"].text(), body["detail"].text(), join(body["errorMessages"].texts(), " "),
          join(body["errors"].texts("message"), " ")}) {
      if (found.empty()) continue;
      message = found;
      break;
    }
  }
  // Scrub before shortening, or half a secret could remain.
  return shorten(one_line(redactor.scrub(message)), 300);
}

}  // namespace regroup
