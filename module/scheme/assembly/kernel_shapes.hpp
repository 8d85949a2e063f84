// The sizes and patterns of the kernels. They take the compiler long to work out, so they are asked
// of a source file that builds the kernels anyway.
#pragma once

#include "scheme/assembly/kernel_body.hpp"
#include "scheme/assembly/kernels.hpp"

namespace twocol {

template <class Layout, class Row>
inline constexpr Pattern pattern_of = TermType<Row, Layout>::pattern;

template <class Layout, class... Rows>
constexpr Pattern pattern_of_all(List<Rows...> /*rows*/) {
  return (pattern_of<Layout, Rows> | ...);
}

template <class Layout, class... Rows>
std::vector<BlockEntry> entries_of(List<Rows...> /*rows*/) {
  std::vector<BlockEntry> entries;
  int row = 0;
  for (const Pattern pattern : {pattern_of<Layout, Rows>...}) {
    for (int offset = -2; offset <= 2; ++offset) {
      for (int place = 0; place < most_unknowns; ++place) {
        if ((pattern & unknown_bit(place, offset)) != 0) entries.push_back({row, offset, place});
      }
    }
    ++row;
  }
  return entries;
}

template <class Target>
JacobianShape jacobian_shape() {
  using Layout = TermLayout<KernelData<Target>, Derivatives::all>;
  using ByReference = TermLayout<KernelData<Target>, Derivatives::by_reference>;
  using System = typename Target::System;
  using Rows = typename System::Rows;
  constexpr int size = length<Rows>;
  constexpr Pattern all = pattern_of_all<Layout>(Rows{});
  static_assert(size <= most_unknowns && length<typename System::ConservedTerms> <= most_unknowns);
  static_assert((all & unknowns_from(size, -2)) == 0, "an unknown has no equation");
  static_assert((all & unknowns_from(coupled_size(size), 1)) == 0,
                "with 13 unknowns, no term may read the mass above a higher zone");
  return {.size = size,
          .entries = entries_of<Layout>(Rows{}),
          .by_reference = entries_of<ByReference>(Rows{}),
          .of_conserved = entries_of<Layout>(kernel_detail::HeldRows<System>{}),
          .record_size = record_size<Layout>(),
          .reference_record_size = record_size<ByReference>()};
}

}  // namespace twocol
