#include "daemon/cli/try/replay_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ostream>
#include <string>
#include <vector>

#include "connectors/base/text.hpp"

namespace regroup::trial {
namespace {

constexpr std::size_t chart_columns = 90;
constexpr int chart_rows = 5;
constexpr std::array eighths{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};

std::size_t column_of(const Replay& replayed, Instant at) {
  const auto share =
      (at - replayed.from) * static_cast<long>(chart_columns) / (replayed.to - replayed.from);
  return std::min(static_cast<std::size_t>(share), chart_columns - 1);
}

// The highest count in each column. A count lasts until the next point.
std::vector<int> column_counts(const Replay& replayed) {
  std::vector<int> counts(chart_columns);
  std::size_t column = 0;
  int count = 0;
  for (const Replay::Point& point : replayed.trace) {
    for (const std::size_t own = column_of(replayed, point.at); column < own;)
      counts[++column] = count;
    count = point.faults;
    counts[column] = std::max(counts[column], count);
  }
  return counts;
}

}  // namespace

void print_replay_plot(std::ostream& out, const Replay& replayed, const Project& project) {
  if (replayed.to <= replayed.from) return;
  const std::vector<int> counts = column_counts(replayed);
  const int top = *std::max_element(counts.begin(), counts.end());
  if (top == 0) return;
  out << '\n';
  for (int row = chart_rows - 1; row >= 0; --row) {
    std::string line = fmt::format("{:>6} |", row == chart_rows - 1 ? grouped(top)
                                              : row == 0            ? "0"
                                                                    : "");
    for (const int count : counts) {
      const int height = (count * chart_rows * 8 + top - 1) / top;
      line += eighths.at(static_cast<std::size_t>(std::clamp(height - 8 * row, 0, 8)));
    }
    out << line.erase(line.find_last_not_of(' ') + 1) << '\n';
  }
  std::string axis(chart_columns, '-');
  for (const Replay::Point& call : replayed.coordinations) axis[column_of(replayed, call.at)] = '^';
  const std::string from = project.local_date(replayed.from);
  out << fmt::format("{:>6} +{}\n{:8}{}{:^{}}{}\n", "", axis, "", from,
                     replayed.coordinations.empty()
                         ? "new open faults"
                         : "new open faults; ^ is a stop, which clears them",
                     chart_columns - 2 * from.size(), project.local_date(replayed.to));
}

}  // namespace regroup::trial
