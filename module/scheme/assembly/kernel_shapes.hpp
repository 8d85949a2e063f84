// The sizes and patterns of the kernels. They take the compiler long to work out, so they are asked
// of a source file that builds the kernels anyway.
#pragma once

#include "scheme/assembly/kernel_body.hpp"
#include "scheme/assembly/kernels.hpp"

namespace twocol {

template <class Layout, class Row>
inline constexpr Pattern pattern_of = TermType<Row, Layout>::pattern;

template <class Layout, class... Rows>
std::vector<BlockEntry> entries_of(List<Rows...> /*rows*/) {
  constexpr int size = sizeof...(Rows);
  constexpr Pattern all = (pattern_of<Layout, Rows> | ...);
  static_assert(size <= most_unknowns);
  static_assert((all & unknowns_from(size, -2)) == 0, "an unknown has no equation");
  static_assert((all & unknowns_from(coupled_size(size), 1)) == 0,
                "with 13 unknowns, no term may read the mass above a higher zone");

  std::vector<BlockEntry> entries;
  int row = 0;
  for (const Pattern pattern : {pattern_of<Layout, Rows>...}) {
    for (int offset = -2; offset <= 2; ++offset) {
      for (int place = 0; place < size; ++place) {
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
  using Rows = typename Target::System::Rows;
  return {length<Rows>, entries_of<Layout>(Rows{}), record_size<Layout>()};
}

}  // namespace twocol
