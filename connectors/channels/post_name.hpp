#pragma once

#include <optional>
#include <string>

#include "connectors/channels/channel.hpp"

namespace regroup {

// What `Receipt::post` holds. It is stored, so fields may be added but never renamed.
struct PostName {
  std::string destination;  // The destination at posting time; the id is valid only there.
  std::string id;
  std::string room{};    // The service's name for the room, if it may differ from the settings.
  std::string author{};  // Shows whether a different bot has taken over since.

  // The stored form; empty if there is no id.
  [[nodiscard]] std::string text() const;
  // Returns nullopt unless `text` names a post at `destination`.
  [[nodiscard]] static std::optional<PostName> parse(const std::string& text,
                                                     const std::string& destination);
};

// The receipt for a request about a post that `parse` rejected.
[[nodiscard]] Receipt unknown_post();

}  // namespace regroup
