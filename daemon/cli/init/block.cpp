#include "daemon/cli/init/block.hpp"

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"

namespace regroup::init {

std::string yaml_text(const std::string& text) {
  const std::string lowered = lowercase(text);
  const bool plain =
      lowered.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-./:") == std::string::npos &&
      !text.ends_with(':') && !text.starts_with('-') && lowered != "null";
  return plain ? text : dump_json(text);
}

}  // namespace regroup::init
