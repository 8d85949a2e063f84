// The assembly's kernels, as code that knows nothing of Kokkos sees them.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "numerics/processor.hpp"
#include "physics/microphysics.hpp"
#include "scheme/assembly/derivatives.hpp"
#include "scheme/coefficients.hpp"
#include "scheme/state.hpp"

namespace twocol {

/// What one pass over the zones reads and writes, in the host's memory.
struct Pass {
  const Coefficients& constants;
  const Conserved& rate;
  int first;  // of the zones whose equations are wanted
  int end;
  std::span<const Block> state;
  std::span<const Conserved> reference;
  std::span<const Block> change;                // for Derivatives::along
  std::span<const Conserved> reference_change;  // the same
  std::span<const GasState> gas;                // two a zone
  std::span<const OpacityState> opacity;        // the same
  std::span<const double> particle_ratio;       // particles a gram of ionised gas, above over below
  std::span<Block> residual;
  BlockMatrix& jacobian;  // for Derivatives::all
};

/// The stored terms' values, or their changes along the one given.
struct StoredValues {
  const double* const* zones = nullptr;  // the first term of each
  std::ptrdiff_t stride = 0;             // from one term to the next

  [[nodiscard]] double at(int term, int zone) const { return zones[zone][term * stride]; }
};

class Kernels {
 public:
  virtual ~Kernels() = default;

  virtual void run(Derivatives wanted, const Pass& pass) = 0;

  /// Of the last pass, which must have covered all zones, and without the Jacobian.
  [[nodiscard]] virtual StoredValues stored() = 0;
};

std::unique_ptr<Kernels> host_kernels(Instructions instructions);

/// For Kokkos' default execution space. Defined only where that is not the host's.
std::unique_ptr<Kernels> device_kernels();

/// The numbers that a zone stores when the Jacobian is taken.
int differentiated_record_size();

/// The Jacobian's non-zeros, in the order in which the kernels write them.
std::vector<BlockEntry> jacobian_entries();

}  // namespace twocol
