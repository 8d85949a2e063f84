#include "physics/opacity_composition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "numerics/error.hpp"

namespace twocol {
namespace {

// Mass fractions this close to the edge of the tables count as on it: hosts round.
constexpr double x_tolerance = 1e-6;
constexpr double z_tolerance = 1e-7;
// Tables of a further Z lose their say as X passes this far beyond them.
constexpr double x_fade = 0.02;

// Opacity goes roughly as a power of each abundance, until the other elements set a floor. These
// floors best predict a published table from its neighbours.
double stretch_x(double x) {
  const double hydrogen = std::clamp(x, 0.0, 1.0);
  return std::log((hydrogen + 0.005) / (1 - hydrogen + 0.15));
}
double stretch_z(double z) { return std::log(std::max(z, 0.0) + 2e-5); }

/// Up to four neighbouring knots and their weights at u, which is clamped to the knots.
/// trust(knot), from 0 to 1, says how far an outer knot may bend the line between the inner two.
template <class Trust>
std::array<CompositionGrid::Share, 4> weights_at(std::span<const double> knots, double u,
                                                 Trust trust) {
  if (!std::isgreater(u, knots.front())) return {{{0, 1}}};
  if (u >= knots.back()) return {{{knots.size() - 1, 1}}};
  const auto i =
      static_cast<std::size_t>(std::upper_bound(knots.begin(), knots.end(), u) - knots.begin()) - 1;
  const double width = knots[i + 1] - knots[i];
  const double t = (u - knots[i]) / width;
  std::array<CompositionGrid::Share, 4> shares{{{i - 1, 0}, {i, 1 - t}, {i + 1, t}, {i + 2, 0}}};

  // To the straight line, add the curvature seen through the knot on either side.
  const auto bend = [&](std::size_t slot, double share) {
    const std::size_t first = i + slot - 1;
    const double left = knots[first + 1] - knots[first];
    const double right = knots[first + 2] - knots[first + 1];
    const double scale = -share * t * (1 - t) * width * width / (left + right);
    shares[slot].weight += scale / left;
    shares[slot + 1].weight -= scale / left + scale / right;
    shares[slot + 2].weight += scale / right;
  };
  const double before = i > 0 ? trust(i - 1) : 0;
  const double after = i + 2 < knots.size() ? trust(i + 2) : 0;
  if (before > 0) bend(0, before * (1 - after * t));
  if (after > 0) bend(1, after * (1 - before * (1 - t)));
  return shares;
}

}  // namespace

void require_mass_fractions(Composition composition) {
  const double x = composition.x;
  const double z = composition.z;
  if (std::isfinite(x) && std::isfinite(z) && x >= 0 && z >= 0 && x + z <= 1 + 1e-12) return;
  throw InputError(fmt::format(
      "X = {} and Z = {} are impossible: both must be at least 0, and X + Z at most 1", x, z));
}

CompositionGrid::CompositionGrid(std::span<const Composition> nodes) {
  std::vector<std::size_t> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::tie(nodes[a].z, nodes[a].x) < std::tie(nodes[b].z, nodes[b].x);
  });
  for (const std::size_t node : order) {
    if (levels_.empty() || levels_.back().z != nodes[node].z) {
      levels_.emplace_back().z = nodes[node].z;
      stretched_z_.push_back(stretch_z(nodes[node].z));
    }
    levels_.back().x.push_back(nodes[node].x);
    levels_.back().stretched_x.push_back(stretch_x(nodes[node].x));
    levels_.back().nodes.push_back(node);
  }
}

double CompositionGrid::Level::shortfall(double wanted_x) const {
  const double possible = std::min(wanted_x, 1 - z);  // no table can lie beyond Y = 0
  return std::max({x.front() - possible, possible - x.back(), 0.0});
}

CompositionGrid::Recipe CompositionGrid::recipe(Composition composition) const {
  Recipe result;
  const double stretched_x = stretch_x(composition.x);
  const auto reaches_x = [&](std::size_t level) {
    return std::max(1 - levels_[level].shortfall(composition.x) / x_fade, 0.0);
  };
  for (const Share& in_z : weights_at(stretched_z_, stretch_z(composition.z), reaches_x)) {
    if (in_z.weight == 0) continue;
    const Level& level = levels_[in_z.node];
    for (const Share& in_x :
         weights_at(level.stretched_x, stretched_x, [](std::size_t) { return 1.0; })) {
      if (in_x.weight == 0) continue;
      result.storage[result.count++] = {level.nodes[in_x.node], in_z.weight * in_x.weight};
    }
  }

  result.inside = composition.z >= levels_.front().z - z_tolerance &&
                  composition.z <= levels_.back().z + z_tolerance;
  for (const Level& level : levels_around(composition.z)) {
    if (level.shortfall(composition.x) > x_tolerance) result.inside = false;
  }
  return result;
}

std::string CompositionGrid::range_near(Composition composition) const {
  const auto around = levels_around(composition.z);
  return fmt::format("Z from {} to {} and, at the nearest Z, X from {} to {}", levels_.front().z,
                     levels_.back().z, std::max(around.front().x.front(), around.back().x.front()),
                     std::min(around.front().x.back(), around.back().x.back()));
}

std::span<const CompositionGrid::Level> CompositionGrid::levels_around(double z) const {
  std::size_t i = 0;
  while (i + 1 < levels_.size() && levels_[i].z < z - z_tolerance) ++i;
  const bool between = i > 0 && levels_[i].z > z + z_tolerance;
  return between ? std::span(levels_).subspan(i - 1, 2) : std::span(levels_).subspan(i, 1);
}

}  // namespace twocol
