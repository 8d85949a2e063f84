// The assembly's kernels, as code that knows nothing of Kokkos sees them.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "numerics/block_rows.hpp"
#include "numerics/processor.hpp"
#include "physics/microphysics.hpp"
#include "scheme/assembly/derivatives.hpp"
#include "scheme/coefficients.hpp"
#include "scheme/state.hpp"

namespace twocol {

/// What one pass over the zones reads and writes, in the host's memory.
struct Pass {
  const Coefficients& constants;
  std::span<const double> rate;
  int first;  // of the zones whose equations are wanted
  int end;
  BlockRows<const double> state;
  BlockRows<const double> reference;
  BlockRows<const double> change;            // for Derivatives::along
  BlockRows<const double> reference_change;  // the same
  std::span<const GasState> gas;             // two a zone
  std::span<const OpacityState> opacity;     // the same
  std::span<const double> particle_ratio;    // particles a gram of ionised gas, above over below
  BlockRows<double> residual;
  BlockMatrix& jacobian;                      // for Derivatives::all and Derivatives::by_reference
  BlockMatrix* conserved_jacobian = nullptr;  // Derivatives::all fills it too, if there is one
};

/// The stored terms' values, or their changes along the one given.
struct StoredValues {
  const double* const* zones = nullptr;  // the first term of each
  std::ptrdiff_t stride = 0;             // from one term to the next

  [[nodiscard]] double at(int term, int zone) const { return zones[zone][term * stride]; }
};

/// What the compiler has found out about a system's derivatives.
struct JacobianShape {
  int size;                         // the unknowns of a zone
  std::vector<BlockEntry> entries;  // the non-zeros, in the order in which the kernels write them
  std::vector<BlockEntry> by_reference;  // the same for the equations by the references
  std::vector<BlockEntry> of_conserved;  // and for the conserved terms by the unknowns
  int record_size;  // the numbers that a zone's terms take, with their derivatives
  int reference_record_size;
};

class Kernels {
 public:
  virtual ~Kernels() = default;

  virtual void run(Derivatives wanted, const Pass& pass) = 0;

  /// Of the matrices that run() fills.
  [[nodiscard]] virtual const JacobianShape& shape() const = 0;

  /// Of the last pass, which must have covered all zones, and without the Jacobian.
  [[nodiscard]] virtual StoredValues stored() = 0;
};

/// The equations of system.hpp, or those of eddy_system.hpp.
enum class Equations { plain, turbulent };

std::unique_ptr<Kernels> host_kernels(Instructions instructions,
                                      Equations equations = Equations::plain);

/// For Kokkos' default execution space. Defined only where that is not the host's.
std::unique_ptr<Kernels> device_kernels(Equations equations = Equations::plain);

const JacobianShape& two_column_shape();
const JacobianShape& turbulent_shape();

}  // namespace twocol
