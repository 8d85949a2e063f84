// Cycles, amplitudes and Fourier parameters of a pulsation's record.
#pragma once

#include <cmath>

#include "pulsation/pulsation.hpp"

namespace twocol {

/// Absolute and bolometric, on the scale of IAU 2015.
double bolometric_magnitude(double luminosity);
std::vector<double> magnitudes(const Pulsation& run);

/// From one greatest radius to the next.
struct Cycle {
  double start = 0;  // s
  double period = 0;
  double kinetic_energy = 0;   // its mean, erg
  double growth = NAN;         // ln of that over the cycle before's; none for the first
  double light_amplitude = 0;  // from least to greatest, in magnitudes
  double velocity_amplitude = 0;
};

std::vector<Cycle> cycles_of(const Pulsation& run);

/// Of a curve during one cycle.
std::pair<double, double> range_and_mean(const std::vector<double>& time,
                                         const std::vector<double>& values, const Cycle& cycle);

/// The magnitude of the mean intensity during one cycle, as catalogues give it.
double intensity_mean(const std::vector<double>& time, const std::vector<double>& magnitude,
                      const Cycle& cycle);

/// The relative gain of kinetic energy in a period, over the last ten periods at most. The run must
/// span two.
double mean_growth(const Pulsation& run, double period);

/// What one mode adds to the photosphere's velocity.
struct Tone {
  double period = 0;  // s
  double range = 0;   // cm/s
  double growth = 0;  // of its energy in its own period
};

/// That of about this period, over the last seven beats of the run's two modes. It takes five to
/// part them.
std::optional<Tone> tone_near(const Pulsation& run, double period);

/// Whether the last ten cycles repeat one another, and their energy has stopped changing.
bool is_limit_cycle(const std::vector<Cycle>& cycles, double linear_growth);

/// f = A0 + sum of A_k cos(k w t + phi_k), with phi_k1 = phi_k - k phi_1 between 0 and 2 pi
/// (Simon & Lee 1981, ApJ 248, 291).
struct FourierParameters {
  double a1 = 0;
  double r21 = 0;
  double phi21 = 0;
  double r31 = 0;
  double phi31 = 0;
};

FourierParameters fourier_parameters(const std::vector<double>& time,
                                     const std::vector<double>& values, double start,
                                     double period);

}  // namespace twocol
