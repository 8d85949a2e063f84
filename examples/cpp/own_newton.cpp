// A driver that solves twocol's equations itself: it lifts the base of a Cepheid in one implicit
// step, with its own Newton iteration and band solver, and compares with twocol's own step.
#include <cstdio>
#include <cstdlib>
#include <twocol.hpp>

#include "band_matrix.hpp"

namespace {

constexpr int block = TWOCOL_BLOCK_SIZE;

/// Unknowns are logarithms, velocities, luminosities, radii and masses, so each needs its scale.
std::vector<double> scales_of(const std::vector<double>& unknowns) {
  std::vector<double> scales(unknowns.size());
  for (int k = 0; k < block; ++k) {
    const std::string name = twocol::unknown_name(k);
    const double least = name.rfind("velocity", 0) == 0 ? 1e5 : 1;
    for (std::size_t i = k; i < unknowns.size(); i += block) {
      scales[i] = name.rfind("ln_", 0) == 0 ? 1 : std::max(std::abs(unknowns[i]), least);
    }
  }
  scales.back() = scales[scales.size() - 1 - block];  // no mass lies above the surface
  return scales;
}

/// Returns the largest correction, in units of its scale.
double newton_iteration(const twocol::Envelope& star, double step, std::vector<double>& unknowns) {
  const twocol::Linearisation system = star.linearise(step, unknowns);
  const std::vector<double> scales = scales_of(unknowns);
  const int rows = static_cast<int>(unknowns.size());
  BandMatrix matrix(rows, 3 * block - 1);
  for (int row = 0; row < rows; ++row) {
    const int zone = row / block;
    for (int j = std::max(zone - 2, 0) * block; j < std::min((zone + 3) * block, rows); ++j) {
      matrix(row, j) =
          system.derivative(zone, j / block - zone, row % block, j % block) * scales[j];
    }
  }
  const std::vector<double> correction = std::move(matrix).solve(system.residual);
  double largest = 0;
  for (int j = 0; j < rows; ++j) {
    unknowns[j] -= correction[j] * scales[j];
    largest = std::max(largest, std::abs(correction[j]));
  }
  return largest;
}

double distance(const std::vector<double>& a, const std::vector<double>& b) {
  const std::vector<double> scales = scales_of(a);
  double largest = 0;
  for (std::size_t j = 0; j < a.size(); ++j) {
    largest = std::max(largest, std::abs(a[j] - b[j]) / scales[j]);
  }
  return largest;
}

}  // namespace

int main() try {
  twocol::Envelope star;
  star.set("points", 150);
  star.relax();
  const std::vector<double> start = star.fetch_unknowns();
  const twocol_response base = star.fetch_response();
  star.set_base({base.mass, 1.0001 * base.radius, 0, base.luminosity});
  const double step = 100;  // s; so short that twocol, too, takes it in one

  std::vector<double> unknowns = start;
  double correction = 1;
  for (int iteration = 1; iteration <= 10 && correction > 1e-8; ++iteration) {
    correction = newton_iteration(star, step, unknowns);
    std::printf("iteration %d corrects by %.1e\n", iteration, correction);
  }

  star.try_advance(step);
  const double difference = distance(star.fetch_unknowns(), unknowns);
  star.try_unknowns(step, unknowns);  // replaces that trial; throws unless it is a solution
  star.commit();

  const double change = distance(start, unknowns);
  std::printf("the step changed the state by %.1e, and differs from twocol's by %.1e\n", change,
              difference);
  return difference < 1e-6 * change && star.fetch_scalar("time") == step ? 0 : EXIT_FAILURE;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return EXIT_FAILURE;
}
