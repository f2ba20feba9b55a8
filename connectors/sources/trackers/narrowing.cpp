#include "connectors/sources/trackers/narrowing.hpp"

#include "connectors/http/url.hpp"

namespace regroup {

std::optional<std::vector<std::string>> label_narrowings(Api& api, std::string url,
                                                         const ItemFilter& faults) {
  constexpr int most_pages_of_labels = 30;
  std::vector<std::string> narrowings;
  for (int pages = 0; pages < most_pages_of_labels; ++pages) {
    const std::optional<Reply> reply = api.get_if_allowed(url);
    if (!reply || !reply->json.is_list()) break;
    for (const JsonView& label : reply->json.items()) {
      const std::string name = label["name"].text();
      if (!faults.wants({AttributeKind::label, "", name})) continue;
      // The server would take the name for two labels.
      if (name.find(',') != std::string::npos) return std::nullopt;
      narrowings.push_back("&labels=" + url_encode(name));
    }
    url = api.next_link(*reply);
    if (url.empty()) return narrowings;
  }
  return std::nullopt;
}

std::vector<std::string> wanted_type_ids(const JsonView& types, const ItemFilter& faults) {
  std::vector<std::string> ids;
  for (const JsonView& type : types.items()) {
    const auto is_wanted_by = [&](const char* field) {
      return faults.wants({AttributeKind::type, "", type[field].text()});
    };
    if (is_wanted_by("name") || is_wanted_by("untranslatedName") || is_wanted_by("id"))
      ids.push_back(type["id"].text());
  }
  return ids;
}

}  // namespace regroup
