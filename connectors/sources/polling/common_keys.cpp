#include "connectors/sources/polling/common_keys.hpp"

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

using Names = std::vector<std::string>;

std::optional<Selection> select(const Settings& key, const Names& kinds) {
  if (!key) return std::nullopt;
  if (key.is_map()) return Selection{key["from"].choice(kinds).value_or(kinds.front()), key};
  const Settings no_options = key.without_value();
  if (key.items().empty()) return Selection{kinds.front(), no_options};
  if (is_one_of(*key.text(), Names{"true", "false", "yes", "no", "on", "off"})) {
    return *key.flag() ? std::optional(Selection{kinds.front(), no_options}) : std::nullopt;
  }
  return Selection{*key.choice(kinds), no_options};
}

}  // namespace

std::optional<Selection> select_releases(const Settings& settings, Source& source,
                                         const Names& kinds) {
  std::optional<Selection> selection = select(settings["releases"], kinds);
  source.gives_releases = selection.has_value();
  if (selection) source.release_filters = selection->from;
  return selection;
}

std::optional<Selection> select_faults(const Settings& settings, Source& source,
                                       const Names& kinds) {
  std::optional<Selection> selection = select(settings["faults"], kinds);
  source.gives_faults = selection.has_value();
  if (selection) source.fault_filters = selection->from;
  return selection;
}

void authorize_by_header(Server& server, const Secret& token, const std::string& header,
                         const std::string& prefix) {
  if (token.first.empty()) return;
  server.login = [=](const LoginContext& context) -> Headers {
    const std::string value = token.current();
    context.redactor.add(value);
    return {{header, prefix + value}};
  };
}

void authorize_by_password(Server& server, const Secret& token, const std::string& user) {
  if (token.first.empty() && user.empty()) return;
  server.login = [=](const LoginContext& context) -> Headers {
    const std::string password = token.current();
    const std::string encoded = to_base64(user + ":" + password);
    context.redactor.add(password);
    context.redactor.add(encoded);
    return {{"Authorization", "Basic " + encoded}};
  };
}

void authorize_as_user(const Settings& settings, const Secret& token, Server& server) {
  if (const std::optional<std::string> user = settings["user"].text())
    return authorize_by_password(server, token, *user);
  authorize_by_header(server, token, "Authorization", "Bearer ");
}

Secret connect_source(const Settings& settings, Source& source, const std::string& default_url) {
  Server& server = source.server;
  const Settings url =
      default_url.empty() ? settings.required("url", "https://example.org") : settings["url"];
  server.url = url ? read_public_url(url) : default_url;
  server.route = read_http_route(settings, server.redactor);
  server.headers = {{"Accept", "application/json"}};
  Secret token = settings["token"].renewable_secret();
  server.redactor.add(token.first);
  source.rate_limit_key =
      fingerprint(Url::parse(server.url).value_or(Url{}).origin() + " " + token.first);
  return token;
}

}  // namespace regroup
