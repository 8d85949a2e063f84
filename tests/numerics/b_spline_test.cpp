#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "numerics/b_spline_surface.hpp"

namespace twocol {
namespace {

/// Sites from 0 to 1 whose spacing varies threefold.
BSplineAxis uneven_axis(int count) {
  std::vector<double> sites(count);
  for (int i = 0; i < count; ++i) {
    const double s = i / (count - 1.0);
    sites[i] = s * (1 + s) / 2;
  }
  return BSplineAxis(sites);
}

template <class Function>
BSplineGrid::Table fit(const BSplineGrid& grid, Function f) {
  BSplineGrid::Table values(grid.x().size(), grid.y().size());
  for (int i = 0; i < values.rows(); ++i) {
    for (int j = 0; j < values.cols(); ++j)
      values(i, j) = f(grid.x().sites()[i], grid.y().sites()[j]);
  }
  return grid.interpolate(values);
}

TEST(BSpline, ReproducesAQuinticAndItsDerivativesInBothForms) {
  const BSplineGrid grid(uneven_axis(6), uneven_axis(17));
  const auto table = fit(grid, [](double x, double y) { return std::pow(1 + x - 2 * y, 5); });
  const auto expanded = grid.expand(table);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> coordinate(-0.05, 1.05);
  for (int trial = 0; trial < 200; ++trial) {
    const double x = coordinate(random);
    const double y = coordinate(random);
    const double u = 1 + x - 2 * y;
    const auto point = grid.point(x, y);
    for (const Partials& f :
         {grid.partials(expanded, point), grid.partials(BSplineGrid::patch(table, point), point)}) {
      EXPECT_NEAR(f.f, std::pow(u, 5), 1e-10);
      EXPECT_NEAR(f.x, 5 * std::pow(u, 4), 1e-9);
      EXPECT_NEAR(f.y, -10 * std::pow(u, 4), 1e-9);
      EXPECT_NEAR(f.xx, 20 * u * u * u, 1e-7);
      EXPECT_NEAR(f.xy, -40 * u * u * u, 1e-7);
      EXPECT_NEAR(f.yy, 80 * u * u * u, 1e-7);
      EXPECT_NEAR(f.xxx, 60 * u * u, 1e-6);
      EXPECT_NEAR(f.xxy, -120 * u * u, 1e-6);
      EXPECT_NEAR(f.xyy, 240 * u * u, 1e-6);
      EXPECT_NEAR(f.yyy, -480 * u * u, 1e-6);
    }
  }
}

TEST(BSpline, ConvergesAtSixthOrder) {
  const auto wave = [](double x, double y) { return std::sin(5 * x + 3 * y); };
  const auto error = [&](int count) {
    const BSplineGrid grid(uneven_axis(count), uneven_axis(count));
    const auto spline = grid.expand(fit(grid, wave));
    double worst = 0;
    for (int i = 0; i <= 1000; ++i) {
      const double x = i / 1000.0;
      worst = std::max(worst, std::abs(grid.partials(spline, grid.point(x, x)).f - wave(x, x)));
    }
    return worst;
  };
  EXPECT_NEAR(std::log2(error(41) / error(81)), 6, 0.7);
}

TEST(BSpline, PassesThroughRoughDataWithContinuousThirdDerivatives) {
  const BSplineGrid grid(uneven_axis(12), uneven_axis(12));
  const auto rough = [](double x, double y) { return std::sin(1e3 * x + 1e4 * y); };
  const auto spline = grid.expand(fit(grid, rough));
  for (const double site : grid.x().sites()) {
    const Partials below = grid.partials(spline, grid.point(site - 1e-13, site - 1e-13));
    const Partials above = grid.partials(spline, grid.point(site + 1e-13, site + 1e-13));
    EXPECT_NEAR(below.f, rough(site, site), 1e-9);
    EXPECT_NEAR(below.xxx, above.xxx, 1e-5);
    EXPECT_NEAR(below.yyy, above.yyy, 1e-5);
  }
}

TEST(BSpline, RefusesBadSitesAndShapes) {
  EXPECT_THROW(BSplineAxis({0, 1, 2, 3, 4}), InputError);
  EXPECT_THROW(BSplineAxis({0, 1, 2, 2, 4, 5}), InputError);
  EXPECT_THROW(BSplineAxis({0, 1, 2, 3, 4, std::numeric_limits<double>::infinity()}), InputError);
  const BSplineGrid grid(uneven_axis(6), uneven_axis(7));
  EXPECT_THROW((void)grid.interpolate(BSplineGrid::Table::Zero(7, 6)), InputError);
}

}  // namespace
}  // namespace twocol
