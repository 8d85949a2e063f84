// Follows a kicked envelope period by period, and records what an observer would see.
#pragma once

#include <vector>

#include "solver/envelope.hpp"

namespace twocol {

/// The record of a run, in cgs.
struct Pulsation {
  int mode = 0;
  double linear_period = 0;
  double linear_growth = 0;
  int periods_done = 0;  // linear ones

  // About 200 samples a period.
  std::vector<double> time;
  std::vector<double> luminosity;
  std::vector<double> radius;          // of the photosphere
  std::vector<double> velocity;        // of the gas there, outward
  std::vector<double> kinetic_energy;  // of the mean flow

  // At evenly spaced times of the last period; the tables are [time][face].
  std::vector<double> phase_time;
  std::vector<double> phase_convective_luminosity;
  std::vector<double> phase_radius;
  std::vector<double> phase_mass_above;
  std::vector<double> phase_temperature;
};

/// Sets a stationary envelope moving in this mode, with this outward speed at its surface.
/// Throws ConvergenceError if the mode cannot be found.
Pulsation kick(Envelope& envelope, int mode, double speed);

/// For this many linear periods. After a failure both arguments are of no use.
Outcome pulsate(Envelope& envelope, Pulsation& run, int periods, const Observer& observer);

}  // namespace twocol
