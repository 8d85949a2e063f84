// What the scheme needs to know about matter. Evaluation is batched, so that one virtual call
// (or one call of a host's routine) serves a whole envelope.
#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <string>

#include "physics/composition_profile.hpp"

namespace twocol {

/// The state of one cell. The logarithms are kept because every table needs them.
struct Conditions {
  double density = 0;      // g cm^-3
  double temperature = 0;  // K
  double ln_density = 0;
  double ln_temperature = 0;
  Composition composition;
};

inline Conditions conditions(double density, double temperature, Composition composition) {
  return {density, temperature, std::log(density), std::log(temperature), composition};
}

/// A quantity f with df/dln(rho) at fixed T and df/dln(T) at fixed rho.
struct Response {
  double value = 0;
  double d_ln_density = 0;
  double d_ln_temperature = 0;
};

/// The gas alone: the scheme carries radiation separately.
struct GasState {
  Response pressure;   // dyn cm^-2
  Response energy;     // erg g^-1, positive: zero for cold molecular gas
  Response gamma1;     // dln(P)/dln(rho) at fixed entropy
  Response nabla_ad;   // dln(T)/dln(P) at fixed entropy
  double entropy = 0;  // erg g^-1 K^-1
};

struct OpacityState {
  Response rosseland;  // cm^2 g^-1
  Response planck;     // cm^2 g^-1; the Rosseland mean where no other is known
};

/// Implementations are immutable, so any number of threads may share one. They give finite,
/// smooth values outside the range that they cover, because Newton iterates may stray there.
template <class State>
class MaterialLaw {
 public:
  virtual ~MaterialLaw() = default;

  virtual void evaluate(std::span<const Conditions> cells, std::span<State> states) const = 0;
  /// False where evaluate() extrapolates.
  [[nodiscard]] virtual bool covers(const Conditions& cell) const = 0;
  /// One line for output files: what the law is and where it came from.
  [[nodiscard]] virtual std::string description() const = 0;
  /// A host's routine must be called from the host's own thread.
  [[nodiscard]] virtual bool calls_host() const { return false; }

  [[nodiscard]] State at(const Conditions& cell) const {
    State state;
    evaluate({&cell, 1}, {&state, 1});
    return state;
  }
};

using Gas = MaterialLaw<GasState>;
using Opacity = MaterialLaw<OpacityState>;

struct Microphysics {
  std::shared_ptr<const Gas> gas;
  std::shared_ptr<const Opacity> opacity;
  std::shared_ptr<const CompositionProfile> layers = nullptr;  // null if the star is uniform
};

}  // namespace twocol
