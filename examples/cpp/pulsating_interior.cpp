// A pulsation code with twocol as its outer envelope. The host (lagrangian_interior.hpp) owns a
// Cepheid below 3e5 K. Its core is shaken for a while, and the star then rings for ten periods.
// The period must be that of one whole twocol model shaken in the same way, and the energy that
// leaves the interior must be what the envelope receives.
#include <complex>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <twocol.hpp>

#include "lagrangian_interior.hpp"

namespace {

constexpr double interface_temperature = 3e5;  // K
constexpr double day = 86400;                  // s
constexpr int steps_per_period = 100;
constexpr int shaken_steps = 4 * steps_per_period;
constexpr int free_steps = 11 * steps_per_period;  // of the guessed period, so ten of the true one

/// The core's radius over that at rest. Moving the base keeps the relaxed convection, which loading
/// a velocity field would not; and a smooth burst near the fundamental spares the overtones.
double shaking(int step) {
  if (step >= shaken_steps) return 1;
  const double window = std::pow(std::sin(pi * step / shaken_steps), 2);
  return 1 + 2e-4 * window * std::sin(2 * pi * step / steps_per_period);
}

/// The highest peak of the spectrum between 0.5 and 2 guessed periods, in steps. The Hann window
/// keeps the overtones from shifting it.
double strongest_period(const std::vector<double>& signal) {
  const int count = static_cast<int>(signal.size());
  const double mean = std::accumulate(signal.begin(), signal.end(), 0.0) / count;
  const auto strength = [&](double period) {
    std::complex<double> sum;
    for (int i = 0; i < count; ++i) {
      const double window = std::pow(std::sin(pi * (i + 0.5) / count), 2);
      sum += window * (signal[i] - mean) * std::polar(1.0, 2 * pi * i / period);
    }
    return std::abs(sum);
  };
  double best = steps_per_period;
  for (const double factor : {1.01, 1.0002, 1.000004}) {
    const double centre = best;
    for (int k = -70; k <= 70; ++k) {
      const double period = centre * std::pow(factor, k);
      if (strength(period) > strength(best)) best = period;
    }
  }
  return best;
}

double swing(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return *most - *least;
}

double period_of_whole(twocol::Envelope& star, double step) {
  const twocol_response core = star.fetch_response();
  std::vector<double> photosphere;
  for (int n = 1; n <= shaken_steps + free_steps; ++n) {
    star.set_base({core.mass, core.radius * shaking(n), 0, core.luminosity});
    star.advance(step);
    if (n > shaken_steps) photosphere.push_back(star.fetch_response().photosphere_radius);
  }
  return step * strongest_period(photosphere);
}

/// The coupled star at each step of its free pulsation.
struct Record {
  std::vector<double> photosphere, interface;  // cm
  std::vector<double> work, heat;              // erg, as the envelope counts them
  std::vector<double> work_error, heat_error;  // the interior's count less that
  std::vector<double> total;                   // the interior's energy and the envelope's receipts
};

Record ring(LagrangianInterior& interior, const twocol::Envelope& envelope,
            const twocol_response& core, double step) {
  Record record;
  for (int n = 1; n <= shaken_steps + free_steps; ++n) {
    interior.advance(step, core.radius * shaking(n));
    if (n <= shaken_steps) continue;
    const twocol_response response = envelope.fetch_response();
    const double work = envelope.fetch_scalar("base_work");
    const double heat = envelope.fetch_scalar("energy_received") - core.luminosity * n * step;
    record.photosphere.push_back(response.photosphere_radius);
    record.interface.push_back(response.radius);
    record.work.push_back(work);
    record.heat.push_back(heat);
    record.work_error.push_back(interior.work_given() - work);
    record.heat_error.push_back(interior.heat_given() - heat);
    record.total.push_back(interior.energy() + work + heat);
  }
  return record;
}

bool within(const char* what, double error, double limit) {
  const bool holds = std::abs(error) < limit;
  std::printf("%-58s %8.1e  (limit %.0e)%s\n", what, error, limit, holds ? "" : "  FAILED");
  return holds;
}

}  // namespace

int main() try {
  twocol::Envelope whole;
  whole.set("points", 130);
  whole.relax();
  const twocol_response core = whole.fetch_response();

  // The period-mean density relation, with a pulsation constant of 0.038 d.
  const double guessed_period =
      0.038 * day *
      std::sqrt(std::pow(core.photosphere_radius / TWOCOL_SOLAR_RADIUS, 3) * TWOCOL_SOLAR_MASS /
                whole.get("mass"));
  const double step = guessed_period / steps_per_period;

  twocol::Envelope envelope;
  envelope.set("points", 100);
  LagrangianInterior interior(whole, interface_temperature, envelope);
  const twocol_response rest = envelope.fetch_response();
  std::printf(
      "the interior has %d cells, up to %.3g K and %.3f R; Teff is %.0f K, or %.0f K whole\n",
      interior.cells(), rest.temperature, rest.radius / rest.photosphere_radius, rest.teff,
      core.teff);

  const int trials_at_rest = interior.trials();
  const Record record = ring(interior, envelope, core, step);
  const double period = step * strongest_period(record.photosphere);
  const double whole_period = period_of_whole(whole, step);
  std::printf("%.1f free periods of %.4f d, or %.4f d whole, with %.2f trials a step\n",
              free_steps * step / period, period / day, whole_period / day,
              (interior.trials() - trials_at_rest) / double{shaken_steps + free_steps});
  std::printf("the photosphere swings by %.1e of its radius, and the interface by %.1e\n",
              swing(record.photosphere) / rest.photosphere_radius,
              swing(record.interface) / rest.radius);
  std::printf("work swings by %.2e erg, and heat by %.2e erg\n", swing(record.work),
              swing(record.heat));

  bool good = free_steps * step > 10 * period;
  good &= within("period against the whole model's", period / whole_period - 1, 1e-2);
  good &=
      within("work, as the two sides sum it", swing(record.work_error) / swing(record.work), 1e-4);
  good &=
      within("heat, as the two sides sum it", swing(record.heat_error) / swing(record.heat), 1e-4);
  good &= within("the interior's energy against what the envelope received",
                 swing(record.total) / swing(record.work), 1e-3);
  return good ? 0 : EXIT_FAILURE;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return EXIT_FAILURE;
}
