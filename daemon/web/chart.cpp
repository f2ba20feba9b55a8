#include "daemon/web/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "connectors/base/unicode.hpp"
#include "daemon/web/axis.hpp"

namespace regroup {
namespace {

using Shape = Series::Shape;
using Points = std::vector<ChartPoint>;

constexpr double digit_width = 8;
constexpr double right_margin = 16;
constexpr double top_margin = 30;
constexpr double bottom_margin = 44;
constexpr double tick_strip = 12;

std::string_view class_of(Shape shape) {
  constexpr std::array<std::string_view, 9> names{"line", "line",  "dashed",   "dashed", "area",
                                                  "bars", "ticks", "diamonds", "dots"};
  return names.at(static_cast<std::size_t>(shape));
}

// Of the points in one column of pixels, only the first, the extremes and the last can be seen.
Points thinned(const Points& points) {
  Points kept;
  for (auto first = points.begin(); first != points.end();) {
    const auto end = std::find_if(first, points.end(), [&](const ChartPoint& point) {
      return std::floor(point.x) != std::floor(first->x);
    });
    const auto [low, high] = std::minmax_element(
        first, end, [](const ChartPoint& a, const ChartPoint& b) { return a.y < b.y; });
    auto last_kept = points.end();
    for (const auto point : {first, std::min(low, high), std::max(low, high), end - 1}) {
      if (std::exchange(last_kept, point) != point) kept.push_back(*point);
    }
    first = end;
  }
  return kept;
}

// `points` are in pixels.
std::string draw(Shape shape, const Points& points, double floor, double bar_width) {
  std::string path;
  const bool joined = shape <= Shape::area;
  std::optional<ChartPoint> last;
  for (const auto [x, y] : thinned(points)) {
    if (!joined && last && x - last->x < 2 &&
        (shape == Shape::ticks || std::abs(y - last->y) < 2) && shape != Shape::bars)
      continue;
    if (joined && !last)
      path += fmt::format("M{:.1f} {:.1f}", x, y);
    else if (shape == Shape::steps || shape == Shape::dashed_steps || shape == Shape::area)
      path += fmt::format("H{:.1f}V{:.1f}", x, y);
    else if (joined)
      path += fmt::format("L{:.1f} {:.1f}", x, y);
    else if (shape == Shape::bars)
      path += fmt::format("M{:.1f} {:.1f}V{:.1f}h{:.1f}V{:.1f}z", x - bar_width / 2, floor, y,
                          bar_width, floor);
    else if (shape == Shape::ticks)
      path += fmt::format("M{:.1f} {:.1f}v8", x, floor + 3);
    else if (shape == Shape::diamonds)
      path += fmt::format("M{:.1f} {:.1f}l5 5l-5 5l-5 -5z", x, y - 5);
    else
      path += fmt::format("M{:.1f} {:.1f}a6 6 0 1 0 12 0a6 6 0 1 0 -12 0", x - 6, y);
    last = {x, y};
  }
  if (shape == Shape::area) path += fmt::format("V{:.1f}H{:.1f}z", floor, points.front().x);
  return fmt::format(R"(<path class="{}" d="{}"/>)", class_of(shape), path);
}

std::string label_at(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     escape_markup(text));
}

struct Extent {
  double left = std::numeric_limits<double>::infinity();
  double right = -std::numeric_limits<double>::infinity();
  double top = 0;
  bool whole_numbers = true;
  bool has_ticks = false;
};

Extent extent_of(const Chart& chart) {
  Extent extent;
  for (const Series& series : chart.series) {
    const double margin = series.shape == Shape::bars ? chart.bar_width / 2 : 0;
    for (const auto [x, y] : series.points) {
      extent = {std::min(extent.left, x - margin), std::max(extent.right, x + margin),
                std::max(extent.top, y), extent.whole_numbers && y == std::floor(y),
                extent.has_ticks || series.shape == Shape::ticks};
    }
  }
  const double least_width = chart.zone ? 120 : 1;
  extent.left = std::min(extent.left, extent.right - least_width);
  extent.top = extent.top > 0 ? std::min(1.1 * extent.top, chart.y_limit.value_or(INFINITY)) : 1;
  return extent;
}

std::vector<Tick> x_ticks(const Chart& chart, const Extent& extent, int most) {
  if (chart.zone) return time_ticks(extent.left, extent.right, most, *chart.zone);
  if (chart.categories.empty()) return number_ticks(extent.left, extent.right, most, 1);
  std::vector<Tick> ticks;
  for (std::size_t i = 0; i < chart.categories.size();
       i += 1 + chart.categories.size() / (most + 3))
    ticks.push_back({static_cast<double>(i), chart.categories[i]});
  return ticks;
}

std::string draw_chart(const Chart& chart, const Extent& extent, double width, double height,
                       std::string_view css_class) {
  const std::vector<Tick> y_ticks = number_ticks(0, extent.top, 6, extent.whole_numbers ? 1 : 1e-6);
  double left_margin = 36;
  for (const Tick& tick : y_ticks)
    left_margin = std::max(left_margin, digit_width * static_cast<double>(tick.label.size() + 1));
  const double axis = height - bottom_margin;
  const double floor = axis - (extent.has_ticks ? tick_strip : 0);
  const double x_scale = (width - left_margin - right_margin) / (extent.right - extent.left);
  const auto pixel = [&](ChartPoint point) {
    return ChartPoint{left_margin + (point.x - extent.left) * x_scale,
                      floor - std::min(1.0, point.y / extent.top) * (floor - top_margin)};
  };
  std::string svg =
      fmt::format(R"(<svg class="chart {}" viewBox="0 0 {} {}" role="img" aria-label="{}">)",
                  css_class, width, height, escape_markup(chart.description));
  for (const Tick& tick : y_ticks) {
    const double y = pixel({0, tick.at}).y;
    svg += fmt::format(R"(<path class="{}" d="M{} {:.1f}H{}"/>)", tick.at == 0 ? "axis" : "grid",
                       left_margin, y, width - right_margin) +
           label_at(left_margin - 6, y + 4, "end", tick.label);
  }
  for (const Tick& tick : x_ticks(chart, extent, static_cast<int>(width / 85))) {
    const double x = pixel({tick.at}).x;
    svg += fmt::format(R"(<path class="axis" d="M{:.1f} {}v4"/>)", x, axis) +
           label_at(std::min(x, width - digit_width / 2 * static_cast<double>(tick.label.size())),
                    axis + 18, "middle", tick.label);
  }
  svg += label_at(2, 14, "start", chart.y_label) +
         label_at((width + left_margin - right_margin) / 2, height - 6, "middle", chart.x_label);
  for (const Series& series : chart.series) {
    Points pixels(series.points.size());
    std::transform(series.points.begin(), series.points.end(), pixels.begin(), pixel);
    if (!pixels.empty())
      svg += draw(series.shape, pixels, floor, std::max(1.0, 0.8 * chart.bar_width * x_scale));
  }
  return svg + "</svg>\n";
}

std::string legend_entry(const Series& series) {
  const double y = series.shape == Shape::bars || series.shape == Shape::area ? 1 : 7;
  const Points sample = series.shape <= Shape::area ? Points{{0, y}, {22, y}} : Points{{11, y}};
  return fmt::format(R"(<span><svg width="22" height="14" aria-hidden="true">{}</svg>{}</span>)",
                     draw(series.shape, sample, series.shape == Shape::ticks ? 0 : 13, 12),
                     escape_markup(series.name));
}

}  // namespace

std::string render_chart(const Chart& chart) {
  std::string legend;
  for (const Series& series : chart.series)
    legend += series.points.empty() ? "" : legend_entry(series);
  if (legend.empty()) return "";
  const Extent extent = extent_of(chart);
  return fmt::format("<figure>{}{}<figcaption>{}</figcaption></figure>\n",
                     draw_chart(chart, extent, 900, chart.height, "wide"),
                     draw_chart(chart, extent, 340, std::min(chart.height, 240), "narrow"), legend);
}

}  // namespace regroup
