#include "numerics/block_solver.hpp"

#include <stdexcept>

#include "numerics/sheaf.hpp"

namespace twocol {
namespace {

/// Where an entry of B, C, D or E belongs in the working rows.
int position(const BlockEntry& entry, const elimination::WorkingRow& places) {
  const int row = entry.row * places.length;
  if (entry.column < places.coupled)
    return row + (entry.offset + 1) * places.coupled + entry.column;
  if (entry.offset > 0) throw std::logic_error("the last unknown of a block couples downward");
  return row + (entry.offset < 0 ? places.last_of_b : places.last_of_c);
}

const elimination::RoutinesBySize& routines_for([[maybe_unused]] Instructions instructions) {
#ifdef TWOCOL_HAS_AVX2
  if (instructions == Instructions::avx2) return elimination::avx2;
#endif
#ifdef TWOCOL_AVX2_ONLY
  refuse_portable();
#else
  return elimination::portable;
#endif
}

}  // namespace

BlockSolver::BlockSolver(Instructions instructions) : by_size_(&routines_for(instructions)) {}

bool BlockSolver::factorise(const BlockMatrix& matrix, BlockRows<const double> scales, int first) {
  const elimination::WorkingRow places{matrix.size()};
  routines_ = &by_size_->at(places.size - elimination::smallest_size);
  near_.clear();
  far_.clear();
  const int count = static_cast<int>(matrix.entries().size());
  for (int e = 0; e < count; ++e) {
    const BlockEntry& entry = matrix.entries()[e];
    if (entry.offset == -2) {
      far_.push_back({e, entry.row, entry.column});
    } else {
      near_.push_back({e, position(entry, places)});
    }
  }
  signs_.resize(matrix.blocks());
  factors_.resize(signs_.size() * routines_->factors_size);
  far_values_.resize(signs_.size() * far_.size());

  failed_block_ =
      routines_->factorise(layout(first, scales.width), matrix.values(0).data(), count, scales.data,
                           factors_.data(), far_values_.data(), signs_.data());
  return failed_block_ < 0;
}

void BlockSolver::solve(BlockRows<double> b, int first) const {
  routines_->solve(layout(first, b.width), factors_.data(), far_values_.data(), b.data);
}

void BlockSolver::solve(Sheaf& b) const {
  routines_->solve_many(layout(0, b.width()), factors_.data(), far_values_.data(), b.data());
}

std::size_t BlockSolver::bytes() const {
  return factors_.size() * sizeof(factors_[0]) + far_values_.size() * sizeof(double);
}

int BlockSolver::determinant_sign() const {
  int sign = 1;
  for (const int of_block : signs_) sign *= of_block;
  return sign;
}

elimination::Layout BlockSolver::layout(int first, int width) const {
  return {first,
          static_cast<int>(signs_.size()),
          width,
          near_.data(),
          static_cast<int>(near_.size()),
          far_.data(),
          static_cast<int>(far_.size())};
}

}  // namespace twocol
