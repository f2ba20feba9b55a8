#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "connectors/sources/trackers/closing_reasons.hpp"
#include "connectors/sources/trackers/item_filter.hpp"

namespace regroup {

enum class Presence {
  unknown,  // The server does not say, or not to this token.
  there,
  replaced,  // Another has its name.
  gone,
};

// What the shared mechanisms need to know of one repository or project on a tracker.
struct Tracker {
  std::optional<ItemFilter> faults;
  std::optional<ItemFilter> releases;
  ClosingReasons reasons;

  // Describes the repository or project, with its `id`. Absent where the server will not.
  std::function<JsonView(Api&)> home;
  // Throws if that description shows that something which the source reads is switched off.
  std::function<void(const JsonView& home)> check_features;
  // Whether a label, type or the like still exists. `example_id` is the id of a fault that had it.
  std::function<Presence(Api&, const Attribute&, const std::string& example_id)> find_attribute;
  std::string branch;  // Empty where none matters.
  std::function<Presence(Api&, const JsonView& home)> find_branch;
};

// For what is only asked to be sure: nullopt if the server lacks it or keeps it from this token.
[[nodiscard]] std::optional<Reply> ask_if_allowed(Api& api, const std::string& url);
[[nodiscard]] JsonView json_if_allowed(Api& api, const std::string& url);

// Looks for `attribute` in a server's whole list of its kind; unknown if `list` is none.
[[nodiscard]] Presence presence_in(const JsonView& list, const Attribute& attribute,
                                   std::string_view name_field = "name");
// The same for a list that is paged by its Link header.
[[nodiscard]] Presence presence_at(Api& api, std::string url, const Attribute& attribute,
                                   std::string_view name_field = "name");
// For a server that lists its branches at `branches`, and describes each below that.
[[nodiscard]] Presence presence_of_branch(Api& api, const JsonView& home,
                                          const std::string& branches, const std::string& branch);

}  // namespace regroup
