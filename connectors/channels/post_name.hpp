#pragma once

#include <optional>
#include <string>

#include "connectors/channels/channel.hpp"

namespace regroup {

// What `Receipt::post` holds. It is stored, so fields may be added but never renamed.
struct PostName {
  std::string destination;  // Where the settings pointed then; elsewhere the id means nothing.
  std::string id;
  std::string room{};    // As the service names it, where that may differ from the settings.
  std::string author{};  // By which to tell that another bot has taken over since.

  // Empty without an id.
  [[nodiscard]] std::string text() const;
  // Nothing unless `text` names a post at that destination.
  [[nodiscard]] static std::optional<PostName> parse(const std::string& text,
                                                     const std::string& destination);
};

// The answer to a request about a post that `parse` does not know.
[[nodiscard]] Receipt unknown_post();

}  // namespace regroup
