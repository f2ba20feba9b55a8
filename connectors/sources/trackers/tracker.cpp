#include "connectors/sources/trackers/tracker.hpp"

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

constexpr int most_pages_of_marks = 30;

}  // namespace

std::optional<Reply> ask_if_allowed(Api& api, const std::string& url) {
  try {
    return api.get(url);
  } catch (const PollFailure& failure) {
    // Trouble that passes must not be taken for an answer.
    if (failure.status == 0 || failure.status == 429 || failure.status >= 500) throw;
    return std::nullopt;
  }
}

JsonView json_if_allowed(Api& api, const std::string& url) {
  const std::optional<Reply> reply = ask_if_allowed(api, url);
  return reply ? reply->json : JsonView{};
}

Presence presence_in(const JsonView& list, const Attribute& attribute,
                     std::string_view name_field) {
  // A server that gives its marks no ids, and lists none, may not keep such a list at all.
  if (!list.is_list() || (attribute.id.empty() && list.items().empty())) return Presence::unknown;
  Presence found = Presence::gone;
  for (const JsonView& item : list.items()) {
    const bool same_name = lowercase(item[name_field].text()) == lowercase(attribute.name);
    if (attribute.id.empty() ? same_name : item["id"].text() == attribute.id)
      return Presence::there;
    if (same_name) found = Presence::replaced;
  }
  return found;
}

Presence presence_at(Api& api, std::string url, const Attribute& attribute,
                     std::string_view name_field) {
  Presence found = Presence::gone;
  for (int pages = 0; pages < most_pages_of_marks; ++pages) {
    const std::optional<Reply> reply = ask_if_allowed(api, url);
    const Presence here =
        reply ? presence_in(reply->json, attribute, name_field) : Presence::unknown;
    if (here == Presence::there || here == Presence::unknown) return here;
    if (here == Presence::replaced) found = here;
    url = api.next_link(*reply);
    if (url.empty()) return found;
  }
  return Presence::unknown;
}

Presence presence_of_branch(Api& api, const JsonView& home, const std::string& branches,
                            const std::string& branch) {
  if (!home.is_object() || home["empty"].is_true() || home["empty_repo"].is_true())
    return Presence::unknown;
  if (home["default_branch"].text() == branch) return Presence::there;
  // The old name of a renamed branch redirects to the new one.
  const std::string name = json_if_allowed(api, branches + "/" + url_encode(branch))["name"].text();
  if (!name.empty()) return name == branch ? Presence::there : Presence::gone;
  return json_if_allowed(api, branches).items().empty() ? Presence::unknown : Presence::gone;
}

}  // namespace regroup
