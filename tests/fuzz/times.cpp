#include <cmath>

#include "connectors/base/duration.hpp"
#include "connectors/files/written_time.hpp"
#include "tests/fuzz/target.hpp"

void regroup::fuzz(const std::string& input) {
  // What is stored must be read back the same.
  const WrittenTime time = read_written_time(input, {});
  for (const std::optional<Instant> at : {time.day_first, time.month_first, time.year_first})
    require(!at || parse_time(format_time(*at)) == at);
  const auto length = parse_duration(input);
  require(!length || (std::isfinite(length->count()) && length->count() >= 0));
}
