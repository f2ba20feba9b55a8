#include <fmt/format.h>

#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/pruning.hpp"
#include "daemon/wording/explanation_sentences.hpp"

namespace regroup {
namespace {

std::string size_phrase(std::int64_t bytes) {
  const auto size = static_cast<double>(bytes);
  return size < 1e6 ? fmt::format("{:.0f} KB", size / 1e3) : fmt::format("{:.1f} MB", size / 1e6);
}

std::string outcome_sentence(const Prunable& found, bool dry_run, const std::string& time,
                             std::int64_t size_before, std::int64_t size_after) {
  if (found.recommendations == 0) {
    return fmt::format("There is nothing to prune from before {}. The database has {}.", time,
                       size_phrase(size_after));
  }
  const std::string which = fmt::format(
      "{} from before {}", counted(found.recommendations, "\"continue\" recommendation"), time);
  if (dry_run) {
    return fmt::format(
        "Would drop the details of {}: about {} of the database's {}. Nothing was changed.", which,
        size_phrase(found.bytes), size_phrase(size_before));
  }
  return fmt::format("Dropped the details of {}. The database went from {} to {}.", which,
                     size_phrase(size_before), size_phrase(size_after));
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
  print_sentences(
      args.environment.out,
      {outcome_sentence(found, dry_run, local_minute(before, zone), size_before, size_after)});
  return 0;
}

}  // namespace regroup
