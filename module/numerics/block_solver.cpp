#include "numerics/block_solver.hpp"

#include <stdexcept>

namespace twocol {
namespace {

/// Where an entry of B, C, D or E belongs in the working rows.
int position(const BlockEntry& entry) {
  const int row = entry.row * elimination::row_length;
  if (entry.column < coupled_size) return row + (entry.offset + 1) * coupled_size + entry.column;
  if (entry.offset > 0) throw std::logic_error("the last unknown of a block couples downward");
  return row + (entry.offset < 0 ? elimination::last_of_b : elimination::last_of_c);
}

const elimination::Routines& routines_for([[maybe_unused]] Instructions instructions) {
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

BlockSolver::BlockSolver(Instructions instructions) : routines_(&routines_for(instructions)) {}

bool BlockSolver::factorise(const BlockMatrix& matrix, const BlockVector& scales, int first) {
  near_.clear();
  far_.clear();
  const int count = static_cast<int>(matrix.entries().size());
  for (int e = 0; e < count; ++e) {
    const BlockEntry& entry = matrix.entries()[e];
    if (entry.offset == -2) {
      far_.push_back({e, entry.row, entry.column});
    } else {
      near_.push_back({e, position(entry)});
    }
  }
  factors_.resize(matrix.blocks());
  far_values_.resize(factors_.size() * far_.size());

  failed_block_ = routines_->factorise(layout(first), matrix.values(0).data(), count,
                                       scales[0].data(), factors_.data(), far_values_.data());
  return failed_block_ < 0;
}

void BlockSolver::solve(BlockVector& b, int first) const {
  routines_->solve(layout(first), factors_.data(), far_values_.data(), b[0].data());
}

int BlockSolver::determinant_sign() const {
  int sign = 1;
  for (const auto& factors : factors_) sign *= factors.determinant_sign;
  return sign;
}

elimination::Layout BlockSolver::layout(int first) const {
  return {first,        static_cast<int>(factors_.size()),
          near_.data(), static_cast<int>(near_.size()),
          far_.data(),  static_cast<int>(far_.size())};
}

}  // namespace twocol
