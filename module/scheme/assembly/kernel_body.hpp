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

/// A conserved term, as a row of a matrix.
template <class Term>
struct Held {
  TWOCOL_TERM of(auto z) { return at<Term>(z); }
};
template <class... Terms>
List<Held<Terms>...> held(List<Terms...> /*terms*/);
template <class System>
using HeldRows = decltype(held(typename System::ConservedTerms{}));

/// Where row number Index starts among a zone's entries of a matrix.
template <class Layout, class Rows, int Index>
inline constexpr int entry_start =
    entry_start<Layout, Rows, Index - 1> +
    derivative_count<TermType<Element<Index - 1, Rows>, Layout>::pattern>;
template <class Layout, class Rows>
inline constexpr int entry_start<Layout, Rows, 0> = 0;

template <class Row, class Rows, class Layout>
TWOCOL_FUNCTION __attribute__((noinline)) void write(const typename Layout::Data& data, int row) {
  constexpr bool is_equation = std::is_same_v<Rows, typename Layout::System::Rows>;
  constexpr int index = index_in<Row, Rows>;
  const Zone<Layout> z{data, row};
  const auto result = Row::of(z);
  const auto& matrix = is_equation ? data.jacobian : data.conserved_jacobian;
  TWOCOL_UNROLL
  for (int l = 0; l < lane_count<typename Layout::Real>; ++l) {
    const int zone = data.lanes.zone(row, l);
    if (zone >= data.lanes.end) break;
    if constexpr (is_equation && Layout::derivatives != Derivatives::by_reference) {
      data.residual(zone, index) =
          lane(Layout::derivatives == Derivatives::along ? result.derivative[0] : result.value, l);
    }
    if constexpr (fills_matrix<Layout::derivatives>) {
      TWOCOL_UNROLL
      for (int k = 0; k < derivative_count<decltype(result)::pattern>; ++k) {
        matrix(zone, entry_start<Layout, Rows, index> + k) = lane(result.derivative[k], l);
      }
    }
  }
}

// Without a Jacobian the terms are so short that calls would take half of the time. Inlining them
// is slow to compile, so only the variant that nearly all processors run does it.
template <class Layout, class... Terms>
TWOCOL_FUNCTION __attribute__((noinline)) void store_all(
    const typename Layout::Data& __restrict data, int row, List<Terms...> /*terms*/) {
  if constexpr (!fills_matrix<Layout::derivatives> && lane_count<typename Layout::Real> == 4) {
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
  (write<Rows, List<Rows...>, Layout>(data, row), ...);
}

}  // namespace kernel_detail

template <class Target, Derivatives Wanted>
TWOCOL_FUNCTION void AssemblyKernel<Target, Wanted>::operator()(int row) const {
  using Layout = TermLayout<KernelData<Target>, Wanted>;
  using Stages = typename Target::System::Stages;
  kernel_detail::store_stage<Layout>(data, row, stage, Stages{});
  if (stage < length<Stages> - 1) return;
  kernel_detail::write_all<Layout>(data, row, typename Target::System::Rows{});
  if constexpr (Wanted == Derivatives::all) {
    if (data.conserved_jacobian.extent(0) == 0) return;
    kernel_detail::write_all<Layout>(data, row, kernel_detail::HeldRows<typename Target::System>{});
  }
}

}  // namespace twocol
