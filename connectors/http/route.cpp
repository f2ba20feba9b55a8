#include "connectors/http/route.hpp"

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/http/url.hpp"

namespace regroup {

Route read_route(const Settings& settings, Redactor& redactor) {
  Route route;
  route.proxy = settings["proxy"].secret().value_or("");
  redactor.add_url(route.proxy.find("://") == std::string::npos ? "//" + route.proxy : route.proxy);
  route.ca_file = settings["ca_file"].path().value_or("");
  std::error_code error;
  if (!route.ca_file.empty() && !exists(route.ca_file, error) && !error) {
    settings["ca_file"].fail_value("does not exist; name a file of PEM certificates");
  }
  route.timeout = settings["timeout"].positive_duration().value_or(route.timeout);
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
  // Scrubbed before it is cut, or half a secret could stay.
  return shorten(one_line(redactor.scrub(message)), 300);
}

}  // namespace regroup
