#include "numerics/sheaf.hpp"

#include "numerics/processor.hpp"

namespace twocol {
namespace {

const sheaf_loops::Routines& best_loops() {
#ifdef TWOCOL_HAS_AVX2
  if (best_instructions() == Instructions::avx2) return sheaf_loops::avx2;
#endif
#ifdef TWOCOL_AVX2_ONLY
  refuse_portable();
#else
  return sheaf_loops::portable;
#endif
}

}  // namespace

void Sheaf::set_product(const BlockMatrix& matrix, const Sheaf& x) {
  std::vector<int> places;
  std::vector<int> row_ends;
  places.reserve(matrix.entries().size());
  for (const BlockEntry& entry : matrix.entries()) {
    row_ends.resize(entry.row + 1, static_cast<int>(places.size()));
    places.push_back(entry.offset * x.width() + entry.column);
    ++row_ends.back();
  }
  best_loops().multiply({.blocks = blocks_,
                         .rows = static_cast<int>(row_ends.size()),
                         .row_ends = row_ends.data(),
                         .places = places.data(),
                         .values = matrix.values(0).data()},
                        x.data(), x.width(), data(), width_);
}

void Sheaf::combine(double keep, double a, const Sheaf& x, double b, const Sheaf& y) {
  best_loops().combine(size(), keep, data(), a, x.data(), b, y.data());
}

void Sheaf::add_multiples(const Strands& factors, const double* vector) {
  best_loops().add_multiples(size(), factors, vector, data());
}

}  // namespace twocol
