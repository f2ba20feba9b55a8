#include "connectors/sources/trackers/presence.hpp"

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

constexpr int most_pages_of_attributes = 30;

}  // namespace

Presence presence_in(const JsonView& list, const Attribute& attribute) {
  // A server that gives no ids, and whose list is empty, may not keep such a list at all.
  if (!list.is_list() || (attribute.id.empty() && list.items().empty())) return Presence::unknown;
  Presence found = Presence::gone;
  for (const JsonView& item : list.items()) {
    const bool same_name = fold_case(item["name"].text()) == fold_case(attribute.name);
    if (attribute.id.empty() ? same_name : item["id"].text() == attribute.id)
      return Presence::there;
    if (same_name) found = Presence::replaced;
  }
  return found;
}

Presence presence_at(Api& api, std::string url, const Attribute& attribute) {
  Presence found = Presence::gone;
  for (int pages = 0; pages < most_pages_of_attributes; ++pages) {
    const std::optional<Reply> reply = api.get_if_allowed(url);
    const Presence here = reply ? presence_in(reply->json, attribute) : Presence::unknown;
    if (here == Presence::there || here == Presence::unknown) return here;
    if (here == Presence::replaced) found = here;
    url = api.next_link(*reply);
    if (url.empty()) return found;
  }
  return Presence::unknown;
}

Presence presence_of_branch(Api& api, const JsonView& project, const std::string& branches,
                            const std::string& branch) {
  if (!project.is_object() || project["empty"].is_true() || project["empty_repo"].is_true())
    return Presence::unknown;
  if (project["default_branch"].text() == branch) return Presence::there;
  // The old name of a renamed branch redirects to the new one.
  const std::string name = api.json_if_allowed(branches + "/" + url_encode(branch))["name"].text();
  if (!name.empty()) return name == branch ? Presence::there : Presence::gone;
  return api.json_if_allowed(branches).items().empty() ? Presence::unknown : Presence::gone;
}

}  // namespace regroup
