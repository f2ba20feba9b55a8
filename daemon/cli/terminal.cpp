#include "daemon/cli/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/wording/explanation_sentences.hpp"

namespace regroup {
namespace {

constexpr std::size_t line_width = 100;
constexpr std::size_t plot_width = 64;
constexpr int plot_height = 10;

}  // namespace

void print_table(std::ostream& out, const TextRows& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  const std::vector<bool> numeric = numeric_columns(rows);
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], display_width(one_line(row[i])));
    }
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = one_line(row[i]);
      const std::string padding(widths[i] - display_width(cell), ' ');
      line += (numeric[i] ? padding + cell : cell + padding) + "  ";
    }
    out << line.erase(line.find_last_not_of(' ') + 1) << '\n';
  }
}

void print_section(std::ostream& out, const TextRows& rows) {
  if (rows.size() > 1) print_table(out << '\n', rows);
}

void print_fits(std::ostream& out, const Explanation& explanation) {
  const Provenance& provenance = explanation.provenance;
  print_sentences(out << "\nReleases\n", release_sentences(provenance.release_process), "  ");
  print_section(out, class_rows(provenance.release_process));
  print_sentences(out << "\nFaults\n", growth_sentences(provenance.fault_growth), "  ");
  print_section(out, input_rows(provenance));
  print_section(out, sensitivity_rows(explanation));
}

void print_sentences(std::ostream& out, const std::vector<std::string>& sentences,
                     std::string_view indent) {
  for (const std::string& sentence : sentences) {
    std::string line(indent);
    bool quoted = false;  // A command in quotes stays on one line.
    for (const std::string& word : split(one_line(sentence), ' ')) {
      if (line.size() > indent.size() && !quoted && display_width(line + word) >= line_width) {
        out << line << '\n';
        line = std::string(indent) + " ";
      }
      line += (line.size() > indent.size() ? " " : "") + word;
      quoted ^= std::count(word.begin(), word.end(), '"') % 2 != 0;
    }
    out << line << '\n';
  }
}

void print_plot(std::ostream& out, std::span<const double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  // Cap the axis, since a plan's last few thresholds would flatten all the others.
  const double top = std::min(sorted.back(), 2 * sorted[sorted.size() * 2 / 3]);
  if (values.size() < 3 || top <= 0) return;
  const std::size_t columns = std::min(plot_width, values.size() * 4);
  std::vector<std::string> lines(plot_height + 1, std::string(columns, ' '));
  for (std::size_t i = 0; i < values.size(); ++i) {
    lines[std::lround(std::min(1.0, values[i] / top) * plot_height)]
         [i * (columns - 1) / (values.size() - 1)] = values[i] > top ? '^' : '*';
  }
  for (int row = plot_height; row >= 0; --row) {
    std::string& line = lines[row];
    out << fmt::format("{:>8} |{}\n", row % 5 == 0 ? rounded(top * row / plot_height) : "",
                       line.erase(line.find_last_not_of(' ') + 1));
  }
  out << fmt::format("{:>8} +{:-<{}}\n{:>8}  1{:>{}}\n", "", "", columns, "release",
                     grouped(std::ssize(values)), columns - 1);
}

}  // namespace regroup
