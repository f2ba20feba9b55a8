#pragma once

#include <string>
#include <vector>

#include "connectors/sources/source.hpp"

namespace regroup {

// Whether its cursor may hold notes; those of other sources are not worth loading.
[[nodiscard]] inline bool takes_notes(const Source& source) { return source.type == "file"; }

// What a source passed over or mended without failing. A feed keeps these in its state as `notes`.
[[nodiscard]] std::vector<std::string> notes_in_cursor(const std::string& cursor);

}  // namespace regroup
