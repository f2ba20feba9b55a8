#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/pruning.hpp"

namespace regroup {
namespace {

std::string size_phrase(std::int64_t bytes) {
  const auto size = static_cast<double>(bytes);
  return size < 1e6 ? fmt::format("{:.0f} KB", size / 1e3) : fmt::format("{:.1f} MB", size / 1e6);
}

}  // namespace

int prune_command(const Invocation& args) {
  const Config config = args.load();
  const TimeZone& zone = config.projects.front().zone;
  const Instant before = *args.time("--before", zone);
  const bool dry_run = args.has("--dry-run");
  Database database = open_for_reading(config.database);
  const Prunable found = find_prunable(database, before);
  const std::int64_t size_before = stored_bytes(database);
  if (!dry_run && !database.path().empty()) {
    prune(database, before);
    compact(database);
  }
  const std::int64_t size_after = stored_bytes(database);
  if (args.printed_receipt({{"before", before},
                            {"dry_run", dry_run},
                            {"recommendations", found.recommendations},
                            {"detail_bytes", found.bytes},
                            {"bytes_before", size_before},
                            {"bytes_after", size_after}}))
    return 0;
  const std::string time = zone.format("%Y-%m-%d %H:%M %Z", before);
  const std::string which = fmt::format(
      "{} from before {}", counted(found.recommendations, "\"continue\" recommendation"), time);
  print_sentences(
      args.environment.out,
      {found.recommendations == 0
           ? fmt::format("There is nothing to prune from before {}. The database has {}.", time,
                         size_phrase(size_after))
       : dry_run ? fmt::format("Would drop the details of {}: about {} of the database's {}. "
                               "Nothing was changed.",
                               which, size_phrase(found.bytes), size_phrase(size_before))
                 : fmt::format("Dropped the details of {}. The database went from {} to {}.", which,
                               size_phrase(size_before), size_phrase(size_after))});
  return 0;
}

}  // namespace regroup
