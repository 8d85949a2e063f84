#include "scheme/assembly/kernel_body.hpp"
#include "scheme/assembly/kernels.hpp"

namespace twocol {

template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::none>;
template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::along>;
template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::all>;

namespace {

using Layout = TermLayout<KernelData<OnHost<TwoLanes>>, Derivatives::all>;

template <class Row>
constexpr Pattern pattern_of = TermType<Row, Layout>::pattern;

template <class... Rows>
std::array<Pattern, block_size> patterns(List<Rows...> /*rows*/) {
  return {pattern_of<Rows>...};
}

}  // namespace

int differentiated_record_size() { return record_size<Layout>(); }

std::vector<BlockEntry> jacobian_entries() {
  std::vector<BlockEntry> entries;
  int row = 0;
  for (const Pattern pattern : patterns(equations::Rows{})) {
    for (int bit = 0; bit < 64; ++bit) {
      if ((pattern >> bit & 1) != 0)
        entries.push_back({row, bit / block_size - 2, bit % block_size});
    }
    ++row;
  }
  return entries;
}

}  // namespace twocol
