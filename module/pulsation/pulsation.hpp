// Follows a kicked envelope period by period, and records what an observer would see.
#pragma once

#include <string>
#include <vector>

#include "pulsation/linear_modes.hpp"
#include "solver/envelope.hpp"

namespace twocol {

inline constexpr int phases_a_period = 50;

/// How a cycle changes with the logarithms of some parameters. The curves are [parameter][sample],
/// at a fixed phase.
struct OrbitSlopes {
  std::vector<std::string> parameters;
  std::vector<double> period;
  std::vector<double> luminosity;
  std::vector<double> radius;
  std::vector<double> velocity;
};

/// What is known of a periodic orbit that was solved for.
struct Orbit {
  double period = 0;    // s
  double mismatch = 0;  // between its start and its end, over its distance from rest
  State rest;           // the stationary state
  State cut;            // that at the greatest radius
  // The leading Floquet multipliers: what a period does to each small disturbance of the orbit.
  std::vector<double> multiplier_real = {};
  std::vector<double> multiplier_imag = {};
  std::vector<double> multiplier_error = {};
  /// The order of the linear mode that each resembles, or -1.
  std::vector<double> multiplier_mode = {};
  bool is_exact = false;  // the derivative that gave them; that of release 0.2.0 was not
  double error = 0;       // the length of the next Newton step, relative like the mismatch
  OrbitSlopes slopes = {};
};

/// The record of a run, in cgs.
struct Pulsation {
  int mode = 0;
  double linear_period = 0;
  double linear_growth = 0;
  int periods_done = 0;  // linear ones
  int second_mode = -1;  // if two were kicked
  double second_period = 0;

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

  std::optional<Orbit> orbit;  // if the record starts with one period of it
};

/// Add the present state to the samples, and to the tables of phases.
void sample_surface(const Trajectory& now, Assembler& terms, Pulsation& run);
void sample_depths(const Trajectory& now, Assembler& terms, Pulsation& run);

/// Gives a stationary model this outward speed at its surface, in the shape of one of its modes.
void set_moving(Model& model, const LinearMode& linear, double speed);

struct Kick {
  int mode = 0;
  double speed = 0;  // cm/s, outward at the surface
};

/// Sets a stationary envelope moving in one mode or two. Throws ConvergenceError if one cannot be
/// found.
Pulsation kick(Envelope& envelope, Kick first, std::optional<Kick> second = {});

/// For this many linear periods. After a failure both arguments are of no use.
Outcome pulsate(Envelope& envelope, Pulsation& run, int periods, const Observer& observer);

}  // namespace twocol
