// The one place that chooses where the assembly's arrays live and how they are laid out.
#pragma once

#include <Kokkos_Core.hpp>

#include "scheme/assembly/layout.hpp"

namespace twocol {

/// A processor works on several zones in one vector register, and wants a row's terms together.
template <class Lanes, class Equations = TwoColumns>
struct OnHost {
  using System = Equations;
  using Real = Lanes;
  using Space = Kokkos::DefaultHostExecutionSpace;
  using TermOrder = Kokkos::LayoutRight;
  static constexpr bool shares_memory = true;
};

/// A device has a thread for each zone, and wants neighbouring threads' numbers together.
template <class ExecutionSpace, class Equations = TwoColumns>
struct OnDevice {
  using System = Equations;
  using Real = double;
  using Space = ExecutionSpace;
  using TermOrder = Kokkos::LayoutLeft;
  static constexpr bool shares_memory = false;
};

/// No array owns its memory. One that did would need Kokkos to be running as long as it lives,
/// and a host need neither start Kokkos nor destroy its envelopes before finalising it.
template <class Data, class Memory, class Order = Kokkos::LayoutRight>
using Array = Kokkos::View<Data, Order, Memory, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

/// Room for one number in all lanes. A View cannot hold a vector type where it might be compiled
/// for a device, and code built without AVX would align four lanes to 16 bytes only.
template <int Lanes>
struct alignas(Lanes * sizeof(double)) Slot {
  double lanes[Lanes];
};

/// Each lane works through its own stretch of zones, so that neighbours lie in neighbouring rows.
struct LaneMap {
  int zones = 0;  // of the whole envelope
  int first = 0;  // of those that are worked on
  int end = 0;
  int rows = 0;

  LaneMap() = default;
  LaneMap(int zone_count, int first_zone, int end_zone, int lanes)
      : zones(zone_count),
        first(first_zone),
        end(end_zone),
        rows((end - first + lanes - 1) / lanes) {}

  [[nodiscard]] TWOCOL_INLINE int zone(int row, int lane) const {
    return first + lane * rows + row;
  }

  /// zone() of every lane.
  template <class Real>
  [[nodiscard]] TWOCOL_INLINE Real numbers(int row) const {
    Real lanes{};
    for (int l = 0; l < lane_count<Real>; ++l) set_lane(lanes, l, l);
    return lanes * static_cast<double>(rows) + static_cast<double>(first + row);
  }

  /// The stored terms have the first stage's margins on either side.
  [[nodiscard]] int stored_rows() const { return FirstStage::before + rows + FirstStage::after; }
  TWOCOL_INLINE static int stored_row(int row) { return FirstStage::before + row; }
};

/// What a kernel reads and writes: a Pass, in the memory of `Target`. First indices are zones.
template <class Target>
struct KernelData {
  using System = typename Target::System;
  using Real = typename Target::Real;
  using Memory = typename Target::Space::memory_space;

  Coefficients constants;
  double rate[length<typename System::ConservedTerms>];
  LaneMap lanes;
  Array<const double**, Memory> state;
  Array<const double**, Memory> reference;
  Array<const double**, Memory> change;
  Array<const double**, Memory> reference_change;
  Array<const GasState* [2], Memory> gas;
  Array<const OpacityState* [2], Memory> opacity;
  Array<const double* [1], Memory> particle_ratio;
  Array<Slot<lane_count<Real>>**, Memory, typename Target::TermOrder> terms;  // by row and place
  Array<double**, Memory> residual;
  Array<double**, Memory> jacobian;
  Array<double**, Memory> conserved_jacobian;  // empty unless it is wanted

  [[nodiscard]] TWOCOL_INLINE Real& term(int row, int place) const {
    return reinterpret_cast<Real&>(terms(LaneMap::stored_row(row), place));
  }
};

}  // namespace twocol
