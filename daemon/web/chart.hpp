#pragma once

#include <optional>
#include <string>
#include <vector>

#include "connectors/base/time.hpp"

namespace regroup {

struct ChartPoint {
  double x = 0;
  double y = 0;
};

// Series differ in shape as well as in colour.
struct Series {
  enum class Shape { line, steps, dashed, dashed_steps, area, bars, ticks, diamonds, dots };

  std::string name;
  Shape shape = Shape::line;
  std::vector<ChartPoint> points;  // In order of x. Ticks have no y, and stand below the axis.
};

struct Chart {
  std::string description;  // For a screen reader.
  std::string x_label;
  std::string y_label;
  std::vector<Series> series;
  std::optional<TimeZone> zone;         // Set where x is in Unix seconds.
  std::vector<std::string> categories;  // Set where x is an index into them.
  std::optional<double> y_limit;        // Higher points are drawn at the top edge.
  double bar_width = 1;
  int height = 280;
};

// A figure with inline SVG, drawn once for wide screens and once for narrow ones; empty for a chart
// without points. The markup's size does not grow with the number of points.
[[nodiscard]] std::string render_chart(const Chart& chart);

}  // namespace regroup
