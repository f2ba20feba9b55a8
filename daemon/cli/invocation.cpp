#include <fmt/format.h>

#include <ostream>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/cli/command.hpp"

namespace regroup {

std::vector<std::string> Invocation::all(std::string_view name) const {
  return has(name) ? values.find(name)->second : std::vector<std::string>{};
}

std::string Invocation::text(std::string_view name) const {
  return all(name).empty() ? "" : all(name).back();
}

std::vector<std::string> Invocation::list(std::string_view name) const {
  return split(join(all(name), ","), ',');
}

std::string Invocation::choice(std::string_view name,
                               const std::vector<std::string>& options) const {
  if (has(name) && !is_one_of(text(name), options))
    fail(name, "is not known; " + suggest(text(name), options));
  return lowercase(text(name));
}

std::optional<int> Invocation::count(std::string_view name, int most) const {
  if (!has(name)) return std::nullopt;
  const long long number = parse_integer(text(name)).value_or(0);
  if (number < 1 || number > most)
    fail(name, fmt::format("is out of range; use a whole number from 1 to {}", most));
  return static_cast<int>(number);
}

std::optional<Seconds> Invocation::duration(std::string_view name,
                                            const DayLengths& lengths) const {
  if (!has(name)) return std::nullopt;
  const auto length = parse_duration(text(name), lengths);
  if (!length) fail(name, length.error());
  if (length->count() <= 0) fail(name, "is no time at all; use a longer duration");
  return *length;
}

std::optional<Instant> Invocation::time(std::string_view name, const TimeZone& zone) const {
  if (!has(name)) return std::nullopt;
  if (const std::optional<Instant> at = parse_time(text(name), zone)) return at;
  const auto ago = parse_duration(text(name));
  if (!ago)
    fail(name,
         "is no time; write 2026-10-01, 2026-10-01T09:30:00Z, or a duration before now such as 7d");
  return environment.now() - std::chrono::ceil<std::chrono::seconds>(*ago);
}

std::optional<TimeZone> Invocation::zone(std::string_view name) const {
  if (!has(name)) return std::nullopt;
  std::optional<TimeZone> named = TimeZone::named(text(name));
  if (!named) fail(name, "is no time zone; write a name such as Europe/Berlin");
  return named;
}

void Invocation::fail(std::string_view name, std::string_view problem) const {
  throw InputError(fmt::format("{} \"{}\" {}", name, shorten(text(name), 80), problem));
}

Config Invocation::load(const std::vector<std::string>& more) const {
  LoadOptions options{.project = text("PROJECT"), .overrides = all("--set")};
  options.overrides.insert(options.overrides.end(), more.begin(), more.end());
  return load_config(find_config(text("--config")), options);
}

void Invocation::protect_own_files(std::string_view option, const Config& config) const {
  const std::string database = config.database.string();
  for (const std::string& own : {database, database + "-wal", database + "-shm", database + ".lock",
                                 database + ".key", config.file.string()}) {
    std::error_code absent;
    if (std::filesystem::equivalent(own, text(option), absent))
      fail(option, "is regroup's own database or configuration; name another file");
  }
}

bool Invocation::printed_receipt(const Json& json) const {
  return printed_json(dump_json(json, 2));
}

bool Invocation::printed_json(const std::string& json_text) const {
  if (has("--json") && has("--csv")) throw InputError("--json and --csv are two formats; keep one");
  if (has("--json")) environment.out << json_text << '\n';
  return has("--json");
}

}  // namespace regroup
