#include "policy/saving_curve.hpp"

#include <algorithm>

namespace regroup::policy {

double ExpectedSaving::near_end(double age) const {
  const double z = curve_.end - age;
  const PartialMoments inside = gaps_->up_to(z);
  return bend_ * (z * z * inside.mass - 2 * z * inside.first + inside.second) -
         slope_ * (z * inside.mass - inside.first);
}

double ExpectedSaving::at(double age) const {
  if (age >= curve_.end) return 0;
  const double position = age / curve_.step;
  const std::size_t last_smooth = curve_.nodes.size() - 2;
  if (position >= static_cast<double>(last_smooth)) return near_end(age);
  const std::size_t first =
      std::min(std::max(static_cast<std::size_t>(position), std::size_t{1}) - 1, last_smooth - 3);
  const double u = position - static_cast<double>(first);
  const double* y = &curve_.nodes[first];
  const double second_difference = y[2] - 2 * y[1] + y[0];
  const double third_difference = y[3] - 3 * y[2] + 3 * y[1] - y[0];
  return y[0] +
         u * (y[1] - y[0] + (u - 1) / 2 * (second_difference + (u - 2) / 3 * third_difference));
}

void ExpectedSaving::fit_parabolas(const SavingCurve& saving) {
  const std::size_t last = saving.nodes.size() - 1;
  const double* y = saving.nodes.data();
  const double step = saving.step;
  const double width = saving.end / step - static_cast<double>(last);

  const std::size_t near = width < 0.1 ? last - 1 : last;  // Too close, it would be all rounding.
  const double z = saving.end - static_cast<double>(near) * step;
  bend_ = (y[near - 1] / (z + step) - y[near] / z) / step;
  slope_ = bend_ * z - y[near] / z;

  bulges_.resize(last + 1);
  for (std::size_t j = 1; j + 1 < last; ++j) {
    bulges_[j] = (y[j] + y[j + 1] - y[j - 1] - y[j + 2]) / 4;
  }
  const auto bulge_at_node = [y](std::size_t j) { return y[j] - (y[j - 1] + y[j + 1]) / 2; };
  bulges_[0] = 1.5 * bulge_at_node(1) - 0.5 * bulge_at_node(2);
  bulges_[last - 1] = -bend_ * step * step;
  // From afar, a full-width parabola of the same area stands in for the cell that the end cuts.
  bulges_[last] = 3 * y[last] * (width - 1) + bulges_[last - 1] * width * width * width;
}

void ExpectedSaving::convolve(const std::vector<double>& values, Kernel& kernel) {
  const std::size_t count = values.size();
  const std::size_t cells = kernel.reach(count);
  double* sum = curve_.nodes.data();
  for (std::size_t k = 0; k < cells; ++k) {
    const Kernel::Cell cell = kernel[k];
    if (cell.node == 0 && cell.bulge == 0) continue;
    const double* chords = &values[k];
    const double* bulges = &bulges_[k];
    for (std::size_t i = 0; i < count - k; ++i) {
      sum[i] += cell.node * chords[i] + cell.bulge * bulges[i];
    }
    work_ += 2 * static_cast<double>(count - k);
  }
}

void ExpectedSaving::average(const SavingCurve& saving, Kernel& kernel) {
  const std::vector<double>& values = saving.nodes;
  curve_.step = saving.step;
  curve_.end = saving.end;
  curve_.nodes.assign(values.size(), 0);
  gaps_ = &kernel.gaps();
  if (values.empty()) return;
  fit_parabolas(saving);
  work_ += 20 * static_cast<double>(values.size());

  const std::size_t last = values.size() - 1;
  const double before_last = near_end(static_cast<double>(last - 1) * saving.step);
  if (gaps_->memoryless()) {
    // A gap that outlasts one cell starts afresh at the next node.
    kernel.reach(1);
    const Kernel::Cell cell = kernel[0];
    double value = before_last;
    for (std::size_t i = last - 1; i-- > 0;) {
      value = (1 - cell.mass) * value +
              (cell.node * values[i] + cell.upper * values[i + 1] + cell.bulge * bulges_[i]);
      curve_.nodes[i] = value;
    }
  } else {
    convolve(values, kernel);
  }
  curve_.nodes[last - 1] = before_last;
  curve_.nodes[last] = near_end(static_cast<double>(last) * saving.step);
}

}  // namespace regroup::policy
