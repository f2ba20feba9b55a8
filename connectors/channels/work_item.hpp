#pragma once

#include <optional>
#include <string>

#include "connectors/base/json.hpp"
#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

// An open call's list, the other faults that count, or neither.
enum class Place { listed, counted, backlog };
constexpr auto names_of(Place /*tag*/) { return name_table("listed", "counted", "backlog"); }

// A fault as the team sees it, in a message or in "regroup faults". All its texts are untrusted,
// and empty where they are unknown.
struct WorkItem {
  std::string id;     // As "regroup export" prints it.
  std::string label;  // What people call it, such as "#12".
  std::string title;
  std::string link;  // Begins with http:// or https://.
  std::optional<Instant> opened_at;
  std::optional<Instant> closed_at;
  std::string priority;
  std::string assignee;
  std::optional<double> weight;  // Unset unless weights are set.
  bool urgent = false;
  Place place = Place::counted;
  std::string age;  // "3 days", when the message was made.

  [[nodiscard]] std::string name() const {
    return label + (label.empty() || title.empty() ? "" : " ") + title;
  }
};

// The released form, for "regroup faults --json" and the webhook.
[[nodiscard]] Json public_json(const WorkItem& item);

}  // namespace regroup
