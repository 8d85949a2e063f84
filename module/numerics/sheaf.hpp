// Several vectors of blocks side by side. A matrix that has to come from memory serves all of them
// in about the time that one would take.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "numerics/block_matrix.hpp"
#include "numerics/sheaf_loops.hpp"

namespace twocol {

class Sheaf {
 public:
  using Columns = Eigen::Matrix<double, Eigen::Dynamic, strand_count, Eigen::RowMajor>;

  Sheaf() = default;
  /// All zero. A block has `width` entries.
  Sheaf(int blocks, int width)
      : blocks_(blocks),
        width_(width),
        entries_(static_cast<std::size_t>(blocks + 2 * margin) * width) {}

  [[nodiscard]] int blocks() const { return blocks_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] Strands* data() { return &entries_[std::size_t{margin} * width_]; }
  [[nodiscard]] const Strands* data() const { return &entries_[std::size_t{margin} * width_]; }

  /// One for each vector, block after block.
  [[nodiscard]] Eigen::Map<Columns> columns() { return {data()->values, size(), strand_count}; }
  [[nodiscard]] Eigen::Map<const Columns> columns() const {
    return {data()->values, size(), strand_count};
  }

  /// this = matrix x. Entries that the matrix has no row for stay as they are.
  void set_product(const BlockMatrix& matrix, const Sheaf& x);
  /// this = keep this + a x + b y.
  void combine(double keep, double a, const Sheaf& x, double b, const Sheaf& y);
  /// Adds `factors[k]` times `vector` to vector number k.
  void add_multiples(const Strands& factors, const double* vector);

 private:
  static constexpr int margin = 2;  // blocks of zeros, for entries that point beyond the matrix

  [[nodiscard]] int size() const { return blocks_ * width_; }

  int blocks_ = 0;
  int width_ = 0;
  std::vector<Strands> entries_;
};

}  // namespace twocol
