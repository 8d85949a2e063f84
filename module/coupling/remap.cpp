#include "coupling/remap.hpp"

#include <algorithm>

#include "numerics/monotone_cubic.hpp"

namespace twocol {

Remap::Remap(std::vector<double> source, const std::vector<double>& target)
    : source_(std::move(source)), covered_(target.size() - 1) {
  std::size_t next = 0;  // the first target face beyond `from`
  for (std::size_t i = 0; i + 1 < source_.size(); ++i) {
    for (double from = source_[i]; from < source_[i + 1];) {
      while (next < target.size() && target[next] <= from) ++next;
      const double to =
          next < target.size() ? std::min(target[next], source_[i + 1]) : source_[i + 1];
      const std::size_t cell = next == 0 ? covered_.size() : next - 1;
      overlaps_.push_back({i, cell, (from + to) / 2, to - from});
      if (cell < covered_.size()) covered_[cell] += to - from;
      from = to;
    }
  }
}

std::vector<double> Remap::means(const std::vector<double>& values, Shape shape) const {
  std::vector<double> deviation(overlaps_.size());  // from the value of the source's cell
  std::vector<double> shift(values.size());
  if (shape != Shape::steps) {
    // The end cells carry their neighbours' slope on to the faces.
    const std::size_t last = values.size() - 1;
    const auto end_value = [&](std::size_t cell, std::size_t neighbour) {
      const double width = source_[cell + 1] - source_[cell];
      const double other = source_[neighbour + 1] - source_[neighbour];
      return values[cell] + (values[cell] - values[neighbour]) * width / (width + other);
    };
    std::vector<double> x{source_.front()};
    std::vector<double> y{end_value(0, 1)};
    for (std::size_t i = 0; i <= last; ++i) {
      x.push_back((source_[i] + source_[i + 1]) / 2);
      y.push_back(values[i]);
    }
    x.push_back(source_.back());
    y.push_back(end_value(last, last - 1));

    const MonotoneCubic curve(std::move(x), std::move(y));
    for (std::size_t k = 0; k < overlaps_.size(); ++k) {
      const std::size_t i = overlaps_[k].source;
      deviation[k] = curve(overlaps_[k].middle) - values[i];
      if (shape == Shape::conservative) {
        shift[i] -= deviation[k] * overlaps_[k].width / (source_[i + 1] - source_[i]);
      }
    }
  }

  std::vector<double> sums(covered_.size());
  for (std::size_t k = 0; k < overlaps_.size(); ++k) {
    const auto& [source, target, middle, width] = overlaps_[k];
    if (target == sums.size()) continue;
    sums[target] += width / covered_[target] * (values[source] + deviation[k] + shift[source]);
  }
  return sums;
}

}  // namespace twocol
