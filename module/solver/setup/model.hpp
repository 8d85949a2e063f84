// An envelope's equations together with its state, and the ways to make a first one.
#pragma once

#include "scheme/problem.hpp"
#include "scheme/state.hpp"
#include "solver/setup/host_structure.hpp"
#include "solver/setup/parameters.hpp"

namespace twocol {

struct Model {
  Problem problem;
  State state;

  [[nodiscard]] int points() const { return static_cast<int>(state.size()); }
  /// From the base's luminosity and the photosphere's radius.
  [[nodiscard]] double teff() const;
};

/// The star at rest on an adapted grid. A mixing length of zero makes it radiative.
Model static_model(const Parameters& parameters, const Microphysics& microphysics, int points,
                   double mixing_length);

/// The same with columns that turn over, and carry about what the mixing length does.
Model convective_model(const Parameters& parameters, const Microphysics& microphysics, int points,
                       double mixing_length);

/// What an envelope holds before it is relaxed. It is radiative, unless the base is open and the
/// convection zone deep.
Model first_model(const Parameters& parameters, const Microphysics& microphysics);

/// The host's envelope under a grey atmosphere, on an adapted grid. Its base is one of the host's
/// faces, and it has the host's mass and internal energy above that. `parameters` hold the host's
/// M, L and Teff.
Model host_model(const Parameters& parameters, const Microphysics& microphysics,
                 const HostStructure& host, int points);

/// One of the host's cells, with the composition as we smooth it and the pressure that it had.
Conditions host_conditions(const Problem& problem, const HostStructure& host, std::size_t cell);

/// The last face that should follow the gas while the envelope moves. In hot, deep layers the
/// errors of advection through a moving grid would swamp the luminosity.
int lagrangian_faces(const State& state, double temperature);

/// The problem as it is in time, with the deep grid following the gas.
Problem moving_problem(const Parameters& parameters, const Model& model);

}  // namespace twocol
