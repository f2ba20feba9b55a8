#pragma once

#include <vector>

#include "daemon/decisions/answering.hpp"
#include "daemon/store/posts.hpp"

// Answers from chat and from links. Each is bound to one call, and a snooze lasts a working week.
namespace regroup {

struct NamedReaction {
  Reaction reaction;
  std::string name;  // Of its user; may be empty.
};

// Applies each reaction once at most, whatever becomes of the process. Returns those that it took.
std::vector<Answer> take_reactions(Database& database, const Config& config, const Post& post,
                                   std::vector<NamedReaction> reactions, Instant now);

// Returns false if the call that `answer` names is not open. To repeat an answer changes nothing.
bool take_link_answer(Database& database, const Config& config, const std::string& project_name,
                      const Answer& answer);

}  // namespace regroup
