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
  std::vector<BlockEntry> entries;
  int row = 0;
  for (const Pattern pattern : {pattern_of<Layout, Rows>...}) {
    for (int bit = 0; bit < 64; ++bit) {
      if ((pattern >> bit & 1) == 0) continue;
      entries.push_back({row, bit / block_size - 2, bit % block_size});
    }
    ++row;
  }
  return entries;
}

template <class Lanes>
using JacobianLayout = TermLayout<KernelData<OnHost<Lanes>>, Derivatives::all>;

}  // namespace twocol
