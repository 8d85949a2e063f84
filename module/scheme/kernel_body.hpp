// Included by one source file for each variant of AssemblyKernel.
#pragma once

#include "scheme/kernel.hpp"
#include "scheme/layout.hpp"

namespace twocol {
namespace kernel_detail {

// One small function a term compiles quickly and keeps its numbers in registers.
template <class Term, class Layout>
KOKKOS_FUNCTION __attribute__((noinline)) void store(const KernelData& data, int row) {
  const Zone<Layout> z{data, row};
  const auto term = Term::of(z);
  auto* stored = z.record() + Layout::template start<Term>();
  stored[0] = term.value;
#pragma GCC unroll 64
  for (int k = 0; k < derivative_count<decltype(term)::pattern>; ++k) {
    stored[k + 1] = term.derivative[k];
  }
}

/// Where equation number Index starts among a zone's Jacobian entries.
template <class Layout, int Index>
inline constexpr int entry_start =
    entry_start<Layout, Index - 1> +
    derivative_count<TermType<Element<Index - 1, equations::Rows>, Layout>::pattern>;
template <class Layout>
inline constexpr int entry_start<Layout, 0> = 0;

template <class Row, class Layout>
KOKKOS_FUNCTION __attribute__((noinline)) void write(const KernelData& data, int row) {
  constexpr int equation = index_in<Row, equations::Rows>;
  const Zone<Layout> z{data, row};
  const auto residual = Row::of(z);
#pragma GCC unroll 4
  for (int l = 0; l < lane_count<typename Layout::Real>; ++l) {
    const std::ptrdiff_t zone = z.index(l);
    if (zone >= data.zones) break;
    data.residual[zone * block_size + equation] = lane(
        Layout::derivatives == Derivatives::along ? residual.derivative[0] : residual.value, l);
    if constexpr (Layout::derivatives == Derivatives::all) {
      double* entries =
          data.jacobian + zone * entry_start<Layout, block_size> + entry_start<Layout, equation>;
#pragma GCC unroll 64
      for (int k = 0; k < derivative_count<decltype(residual)::pattern>; ++k) {
        entries[k] = lane(residual.derivative[k], l);
      }
    }
  }
}

template <class Layout, class... Terms>
TWOCOL_INLINE void store_all(const KernelData& data, int row, List<Terms...> /*terms*/) {
  (store<Terms, Layout>(data, row), ...);
}

template <class Layout, class... Stages>
TWOCOL_INLINE void store_stage(const KernelData& data, int row, int stage,
                               List<Stages...> /*stages*/) {
  ((stage == index_in<Stages, equations::Stages> ? store_all<Layout>(data, row, Stages{}) : void()),
   ...);
}

template <class Layout, class... Rows>
TWOCOL_INLINE void write_all(const KernelData& data, int row, List<Rows...> /*rows*/) {
  (write<Rows, Layout>(data, row), ...);
}

}  // namespace kernel_detail

template <class Real, Derivatives Wanted>
KOKKOS_FUNCTION void AssemblyKernel<Real, Wanted>::operator()(int row) const {
  using Layout = TermLayout<Real, Wanted>;
  kernel_detail::store_stage<Layout>(data, row, stage, equations::Stages{});
  if (stage == length<equations::Stages> - 1) {
    kernel_detail::write_all<Layout>(data, row, equations::Rows{});
  }
}

}  // namespace twocol
