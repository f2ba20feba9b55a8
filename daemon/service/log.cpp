#include "daemon/service/log.hpp"

#include <fmt/format.h>

#include <mutex>
#include <ostream>

#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

void write_error_stream(const Environment& environment, const std::string& text) {
  static std::mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  environment.err.clear();
  environment.err << text << std::flush;
}

}  // namespace

void log(const Environment& environment, Level level, std::string_view text) {
  const std::string_view word = level == Level::error     ? "error: "
                                : level == Level::warning ? "warning: "
                                                          : "";
  const std::string prefix = environment.journal
                                 ? fmt::format("<{}>", static_cast<int>(level))
                                 : fmt::format("{}{} {}", environment.interactive ? erase_line : "",
                                               format_time(environment.now()), word);
  write_error_stream(environment, prefix + one_line(text) + "\n");
}

void show_progress(const Environment& environment, std::string_view text) {
  if (environment.interactive)
    write_error_stream(environment, std::string(erase_line) + shorten(one_line(text), 78));
}

}  // namespace regroup
