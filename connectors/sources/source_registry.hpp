#pragma once

#include <string>

#include "connectors/base/settings.hpp"
#include "connectors/sources/polling/source.hpp"

namespace regroup {

// The name that the source described by `settings` goes by.
[[nodiscard]] std::string source_name(const Settings& settings);

// Builds a source from its block of the configuration. If `milestone` is not empty, the source also
// reports that milestone's size. `zone` is the project's. Throws InputError.
[[nodiscard]] Source make_source(const Settings& settings, const std::string& milestone = "",
                                 const TimeZone& zone = {});

}  // namespace regroup
