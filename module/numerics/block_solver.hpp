// Direct solution of block-pentadiagonal systems.
#pragma once

#include <vector>

#include "numerics/block_elimination.hpp"
#include "numerics/block_matrix.hpp"
#include "numerics/block_rows.hpp"
#include "numerics/processor.hpp"

namespace twocol {

class Sheaf;

/// Block LU decomposition with scaled partial pivoting inside each diagonal block. Rows are not
/// exchanged between blocks, so every leading run of blocks must be a well-posed problem itself.
/// Nothing is allocated while the size of the matrix stays the same. Blocks have 13 to 16 unknowns.
class BlockSolver {
 public:
  explicit BlockSolver(Instructions instructions = best_instructions());

  /// `scales` holds the natural size of each unknown, by which pivots are compared.
  /// Returns false for a singular or non-finite matrix; failed_block() then says where.
  /// Block rows below `first` stay those of the matrix last factorised, and cost nothing.
  [[nodiscard]] bool factorise(const BlockMatrix& matrix, BlockRows<const double> scales,
                               int first = 0);

  /// Replaces b by the solution of A x = b, for the matrix last factorised. Blocks of b below
  /// `first` count as zero.
  void solve(BlockRows<double> b, int first = 0) const;

  /// The same for all vectors of a sheaf.
  void solve(Sheaf& b) const;

  /// The memory that the factors take.
  [[nodiscard]] std::size_t bytes() const;

  [[nodiscard]] int failed_block() const { return failed_block_; }

  /// The sign of the determinant, which changes whenever a real eigenvalue passes through zero.
  [[nodiscard]] int determinant_sign() const;

 private:
  [[nodiscard]] elimination::Layout layout(int first, int width) const;

  const elimination::RoutinesBySize* by_size_;
  const elimination::Routines* routines_ = nullptr;
  std::vector<elimination::Placement> near_;
  std::vector<elimination::FarEntry> far_;
  std::vector<elimination::Register> factors_;
  std::vector<int> signs_;  // of each block's determinant
  std::vector<double> far_values_;
  int failed_block_ = -1;
};

}  // namespace twocol
