#pragma once

#include <map>
#include <string>
#include <vector>

#include "daemon/decisions/answering.hpp"
#include "daemon/store/posts.hpp"

// Answers from chat and from links. Each is bound to one call, and a snooze lasts a working week.
namespace regroup {

// What one read of a post has found.
struct ReadReactions {
  std::vector<Reaction> all;
  std::map<std::string, std::string> names;  // By user id. A name may be missing or empty.
};

// Applies each new reaction at most once, even if the process is killed, and returns the answers
// that were taken. A reaction that was taken back is forgotten, so that it can be given again.
std::vector<Answer> take_reactions(Database& database, const Config& config, const Post& post,
                                   ReadReactions reactions, Instant now);

// Returns false if the call that `answer` names is not open. A form that is sent twice counts once.
bool take_link_answer(Database& database, const Config& config, const std::string& project_name,
                      const Answer& answer);

}  // namespace regroup
