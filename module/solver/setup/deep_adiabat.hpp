// The adiabat that a deep convection zone tends to, and the mixing length that gives the same.
#pragma once

#include <optional>

#include "physics/microphysics.hpp"
#include "scheme/assembler.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// The updraft where it is nearest to the deep adiabat: it only loses gas on its way up. Empty
/// unless convection carries most of the luminosity in nearly adiabatic layers.
std::optional<Conditions> deep_updraft(const Model& model);

/// The same of the state last given to Assembler::evaluate().
std::optional<Conditions> deep_updraft(const Assembler& terms, const Coefficients& constants);

/// The star under an Eddington atmosphere, with no pressure outside.
Parameters with_eddington_atmosphere(Parameters star);

/// By how much the deep adiabat of the star's mixing-length envelope lies above the adiabat through
/// `gas`, in erg/g/K. It needs no entropy from the gas law.
/// Throws InputError if there is no such envelope.
double mixing_length_excess(Parameters star, const Microphysics& microphysics, double alpha,
                            const Conditions& gas);

/// The alpha for which that is zero; empty if none from 0.1 to 20 gives it.
std::optional<double> matching_alpha(const Parameters& star, const Microphysics& microphysics,
                                     const Conditions& gas);

}  // namespace twocol
