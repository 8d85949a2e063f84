// The paper's Cepheid against an independent implementation of the scheme.
#include <algorithm>
#include <fstream>
#include <sstream>

#include "io/tables/gas_files.hpp"
#include "io/tables/opacity_files.hpp"
#include "numerics/monotone_cubic.hpp"
#include "physics/tabulated_gas.hpp"
#include "physics/tabulated_opacity.hpp"
#include "support/relaxed_star.hpp"
#include "support/shared_data.hpp"

namespace twocol::testing {
namespace {

constexpr double cells = 9951;  // for D = 20 H_p0; N goes as 1 / D^2
constexpr double kilometre = 1e5;

Results reference_star(Parameters star) {
  static const OpacityTables tables = read_opacity_tables(
      {shared_path("data/opacity/opal/GN93hz"), shared_path("data/opacity/f05_gn93")});
  if (star.cells == 0) star.cells = cells;
  return analyse(relaxed(star, {saha_gas({0.7, 0.02}), tabulated_opacity(tables, {0.7, 0.02})}));
}

struct Row {
  double peak;
  double least;
  double kinetic;
  double up;
  double down;
};

Row row_of(const Parameters& star) {
  const Results results = reference_star(star);
  return {scalar(results, "peak_convective_flux"), scalar(results, "min_convective_flux"),
          scalar(results, "min_kinetic_flux"), scalar(results, "max_updraft_speed") / kilometre,
          scalar(results, "max_downdraft_speed") / kilometre};
}

void expect_close(const Row& ours, const Row& theirs) {
  EXPECT_NEAR(ours.peak / theirs.peak, 1, 0.03);
  EXPECT_NEAR(ours.least / theirs.least, 1, 0.0315);
  EXPECT_NEAR(ours.kinetic / theirs.kinetic, 1, 0.03);
  EXPECT_NEAR(ours.up / theirs.up, 1, 0.03);
  EXPECT_NEAR(ours.down / theirs.down, 1, 0.03);
}

/// The reference is printed to 0.001. Its zeros are small inward fluxes.
void expect_flux(double ours, double theirs, double tolerance = 0.05) {
  EXPECT_NEAR(ours, theirs, std::max(0.0005, tolerance * std::abs(theirs)));
  EXPECT_GT(theirs > 0 ? ours : -ours, 1e-5) << "the sign differs from that of " << theirs;
}

void expect_similar(const Row& ours, const Row& theirs, double inward_tolerance = 0.05) {
  expect_flux(ours.peak, theirs.peak);
  expect_flux(ours.least, theirs.least, inward_tolerance);
  expect_flux(ours.kinetic, theirs.kinetic, inward_tolerance);
  EXPECT_NEAR(ours.up / theirs.up, 1, 0.05);
  EXPECT_NEAR(ours.down / theirs.down, 1, 0.05);
}

TEST(Reference, DefaultAndPrintedAdvection) {
  SKIP_WITHOUT_SHARED_DATA();
  expect_close(row_of({}), {0.427, -0.295, -0.112, 5.51, 14.66});
  expect_close(row_of({.points = 1000}), {0.427, -0.295, -0.112, 5.51, 14.65});
  expect_close(row_of({.paper_advection = true}), {0.442, -0.313, -0.119, 5.94, 14.82});
}

TEST(Reference, CellSizes) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto sized = [](double d) { return row_of({.cells = cells * 400 / d / d, .points = 250}); };
  expect_similar(sized(2), {0.293, -0.003, -0.002, 3.88, 6.34});
  expect_similar(sized(10), {0.439, -0.089, -0.062, 6.42, 15.30});
  expect_similar(sized(80), {0.450, -0.135, -0.058, 3.14, 12.43}, 0.065);

  // The peak and the speeds of this row differ; docs/validation.md says by how much, and why.
  const Row nearly_extinct = sized(160);
  expect_flux(nearly_extinct.peak, 0.039, 0.16);
  expect_flux(nearly_extinct.least, -0.001);
  expect_flux(nearly_extinct.kinetic, 0);
}

TEST(Reference, OtherParameters) {
  SKIP_WITHOUT_SHARED_DATA();
  expect_similar(row_of({.updraft_fraction = 0.85, .points = 250}),
                 {0.337, -0.247, -0.094, 4.38, 15.91});
  expect_similar(row_of({.lambda = 0.1, .points = 250}), {0.573, -0.555, -0.220, 6.42, 16.46});
  expect_similar(row_of({.teff = 6200, .points = 250}), {0.026, -0.001, 0, 0.88, 3.48});
}

// On 120 points the reference rounds off the narrow trough of the overshoot, to -0.257. Our grid
// gathers points there, so the trough is held to the reference's converged value.
TEST(Reference, CoarseGrid) {
  SKIP_WITHOUT_SHARED_DATA();
  const Row ours = row_of({.points = 120});
  expect_flux(ours.peak, 0.430);
  expect_flux(ours.kinetic, -0.111);
  EXPECT_NEAR(ours.up / 5.49, 1, 0.05);
  EXPECT_NEAR(ours.down / 14.56, 1, 0.05);
  expect_flux(ours.least, -0.295);
}

// To the tolerances of the extremes, as fractions of those extremes.
TEST(Reference, FluxAndVelocityPointByPoint) {
  SKIP_WITHOUT_SHARED_DATA();
  const Results ours = reference_star({.match_teff = false});
  const std::vector<double>& radius = profile(ours, "radius");
  const MonotoneCubic flux(radius, profile(ours, "convective_luminosity"));
  const MonotoneCubic downdraft(radius, profile(ours, "velocity_down"));

  std::ifstream file(shared_path("reference/cepheid_default.tsv"));
  std::string line;
  std::getline(file, line);
  int compared = 0;
  while (std::getline(file, line)) {
    std::istringstream fields(line);
    std::array<double, 12> row{};
    for (double& field : row) fields >> field;
    if (row[0] < 31 || row[0] > 35.5) continue;  // up to the hydrogen front
    const double r = row[0] * constants::solar_radius;
    EXPECT_NEAR(flux(r) / Parameters{}.luminosity, row[9] + row[10] + row[11], 0.06 * 0.427)
        << row[0];
    EXPECT_NEAR(downdraft(r) / kilometre, row[6], 0.05 * 14.66) << row[0];
    ++compared;
  }
  EXPECT_GT(compared, 30);
}

TEST(Reference, TheBuiltInGasGivesThePeakFluxOfTheTables) {
  SKIP_WITHOUT_SHARED_DATA();
  Microphysics matter = built_in_matter({});
  matter.gas = tabulated_gas(read_gas_tables({shared_path("data/eos")}), {0.7, 0.02});
  EXPECT_NEAR(scalar(relaxed({}, matter), "peak_convective_flux") /
                  scalar(relaxed({}), "peak_convective_flux"),
              1, 3e-4);
}

TEST(Reference, TheFormulaGivesThePeakFluxOfTheTables) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_NEAR(scalar(relaxed({.cells = cells}), "peak_convective_flux") / row_of({}).peak, 1,
              0.003);
}

}  // namespace
}  // namespace twocol::testing
