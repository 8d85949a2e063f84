// Built twice.
#include "numerics/sheaf_loops.hpp"

namespace twocol::sheaf_loops {
namespace {

#ifdef TWOCOL_AVX2_OBJECT
using Held = HeldStrands<FourLanes>;
#else
using Held = HeldStrands<TwoLanes>;
#endif

/// Several block rows at once share the look-up of an entry, and hide the time that a sum takes.
template <int Blocks>
void multiply_rows(const Sparse& matrix, long first, const Strands* x, long x_width,
                   Strands* product, long width) {
  const long entries = matrix.row_ends[matrix.rows - 1];
  const double* values = matrix.values + first * entries;
  x += first * x_width;
  for (int row = 0, e = 0; row < matrix.rows; ++row) {
    Held sums[Blocks];
    for (; e < matrix.row_ends[row]; ++e) {
      __builtin_prefetch(values + Blocks * (2 * entries + e), 0, 2);
      TWOCOL_UNROLL
      for (int b = 0; b < Blocks; ++b) {
        sums[b].add(values[b * entries + e], Held::load(x[b * x_width + matrix.places[e]]));
      }
    }
    TWOCOL_UNROLL
    for (int b = 0; b < Blocks; ++b) sums[b].store(product[(first + b) * width + row]);
  }
}

void multiply(Sparse matrix, const Strands* x, int x_width, Strands* product, int width) {
  constexpr int together = 8 / Held::count;
  int i = 0;
  for (; i + together <= matrix.blocks; i += together) {
    multiply_rows<together>(matrix, i, x, x_width, product, width);
  }
  for (; i < matrix.blocks; ++i) multiply_rows<1>(matrix, i, x, x_width, product, width);
}

void combine(int size, double keep, Strands* sum, double a, const Strands* x, double b,
             const Strands* y) {
  for (int j = 0; j < size; ++j) {
    Held entry;
    entry.add(keep, Held::load(sum[j]));
    entry.add(a, Held::load(x[j]));
    entry.add(b, Held::load(y[j]));
    entry.store(sum[j]);
  }
}

void add_multiples(int size, const Strands& factors, const double* vector, Strands* sum) {
  const Held held = Held::load(factors);
  for (int j = 0; j < size; ++j) {
    Held entry = Held::load(sum[j]);
    entry.add(vector[j], held);
    entry.store(sum[j]);
  }
}

}  // namespace

#ifdef TWOCOL_AVX2_OBJECT
const Routines avx2{multiply, combine, add_multiples};
#else
const Routines portable{multiply, combine, add_multiples};
#endif

}  // namespace twocol::sheaf_loops
