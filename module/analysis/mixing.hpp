// What a one-dimensional code would otherwise take from mixing-length theory.
#pragma once

#include <vector>

#include "scheme/transport.hpp"

namespace twocol {

/// On one face, in cgs.
struct Mixing {
  double turbulent_pressure = 0;
  double speed = 0;
  double coefficient = 0;
  double nabla = 0;
  double dlrad_dnabla = 0;
  double dlconv_dnabla = 0;
};

/// How much higher the gas that sinks through each face joined its column than the gas that rises
/// through it, on average. `circulation` is the updraft's mass flow.
std::vector<double> exchange_lengths(const std::vector<double>& radii,
                                     const std::vector<double>& circulation);

/// The fall of ln(P) across each face, if P carries the weight of the gas, as in a hydrostatic
/// host. That of gas and radiation alone passes through zero where the flow carries some of the
/// weight. `top_pressure` belongs to the outermost cell that has mass.
std::vector<double> hydrostatic_falls(const std::vector<double>& enclosed_mass,
                                      const std::vector<double>& radii,
                                      const std::vector<double>& cell_mass, double top_pressure);

/// Radiation diffuses, so its luminosity is proportional to the gradient.
double radiative_conductance(double luminosity, double nabla);

/// For the state last given to Assembler::evaluate().
std::vector<Mixing> mixing(const Assembler& terms, const Coefficients& constants,
                           const State& state, const std::vector<Transport>& transport);

}  // namespace twocol
