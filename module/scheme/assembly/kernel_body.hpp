// Included by one source file for each variant of AssemblyKernel.
#pragma once

#include "scheme/assembly/kernel.hpp"

namespace twocol {
namespace kernel_detail {

template <class Term, class Layout>
TWOCOL_INLINE void store(const typename Layout::Data& data, int row) {
  const Zone<Layout> z{data, row};
  const auto term = Term::of(z);
  z.template stored<Term>(0) = term.value;
  TWOCOL_UNROLL
  for (int k = 0; k < derivative_count<decltype(term)::pattern>; ++k) {
    z.template stored<Term>(k + 1) = term.derivative[k];
  }
}

// One small function a term compiles quickly and keeps its numbers in registers.
template <class Term, class Layout>
TWOCOL_FUNCTION __attribute__((noinline)) void store_apart(const typename Layout::Data& data,
                                                           int row) {
  store<Term, Layout>(data, row);
}

/// Where equation number Index starts among a zone's Jacobian entries.
template <class Layout, int Index>
inline constexpr int entry_start =
    entry_start<Layout, Index - 1> +
    derivative_count<TermType<Element<Index - 1, typename Layout::System::Rows>, Layout>::pattern>;
template <class Layout>
inline constexpr int entry_start<Layout, 0> = 0;

template <class Row, class Layout>
TWOCOL_FUNCTION __attribute__((noinline)) void write(const typename Layout::Data& data, int row) {
  constexpr int equation = index_in<Row, typename Layout::System::Rows>;
  const Zone<Layout> z{data, row};
  const auto residual = Row::of(z);
  TWOCOL_UNROLL
  for (int l = 0; l < lane_count<typename Layout::Real>; ++l) {
    const int zone = data.lanes.zone(row, l);
    if (zone >= data.lanes.end) break;
    data.residual(zone, equation) = lane(
        Layout::derivatives == Derivatives::along ? residual.derivative[0] : residual.value, l);
    if constexpr (Layout::derivatives == Derivatives::all) {
      TWOCOL_UNROLL
      for (int k = 0; k < derivative_count<decltype(residual)::pattern>; ++k) {
        data.jacobian(zone, entry_start<Layout, equation> + k) = lane(residual.derivative[k], l);
      }
    }
  }
}

// Without a Jacobian the terms are so short that calls would take half of the time. Inlining them
// is slow to compile, so only the variant that nearly all processors run does it.
template <class Layout, class... Terms>
TWOCOL_FUNCTION __attribute__((noinline)) void store_all(
    const typename Layout::Data& __restrict data, int row, List<Terms...> /*terms*/) {
  if constexpr (Layout::derivatives != Derivatives::all && lane_count<typename Layout::Real> == 4) {
    (store<Terms, Layout>(data, row), ...);
  } else {
    (store_apart<Terms, Layout>(data, row), ...);
  }
}

template <class Layout, class... Stages>
TWOCOL_INLINE void store_stage(const typename Layout::Data& data, int row, int stage,
                               List<Stages...> /*stages*/) {
  ((stage == index_in<Stages, typename Layout::System::Stages>
        ? store_all<Layout>(data, row, Stages{})
        : void()),
   ...);
}

template <class Layout, class... Rows>
TWOCOL_INLINE void write_all(const typename Layout::Data& data, int row, List<Rows...> /*rows*/) {
  (write<Rows, Layout>(data, row), ...);
}

}  // namespace kernel_detail

template <class Target, Derivatives Wanted>
TWOCOL_FUNCTION void AssemblyKernel<Target, Wanted>::operator()(int row) const {
  using Layout = TermLayout<KernelData<Target>, Wanted>;
  using Stages = typename Target::System::Stages;
  kernel_detail::store_stage<Layout>(data, row, stage, Stages{});
  if (stage == length<Stages> - 1) {
    kernel_detail::write_all<Layout>(data, row, typename Target::System::Rows{});
  }
}

}  // namespace twocol
