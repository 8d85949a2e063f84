// A block-pentadiagonal matrix whose block rows all have the same pattern of non-zeros.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace twocol {

/// The room in a block of a state, or of any vector like it. A matrix has a size of its own.
inline constexpr int block_size = 15;

/// Only this many unknowns of a block, the first ones, may appear in the equations of earlier
/// blocks. Leaving out the last of 13 makes the rest fill whole vector registers.
constexpr int coupled_size(int size) { return size == 13 ? 12 : size; }

using Block = std::array<double, block_size>;
using BlockVector = std::vector<Block>;

/// sum += factor * x.
inline void add_multiple(BlockVector& sum, double factor, const BlockVector& x) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    for (int k = 0; k < block_size; ++k) sum[i][k] += factor * x[i][k];
  }
}

/// Equation `row` of block i depends on unknown `column` of block i + offset.
struct BlockEntry {
  int row;
  int offset;  // -2 to 2
  int column;
};

class BlockMatrix {
 public:
  BlockMatrix() = default;
  BlockMatrix(int blocks, std::vector<BlockEntry> entries, int size = block_size)
      : blocks_(blocks),
        size_(size),
        entries_(std::move(entries)),
        values_(blocks * entries_.size()) {}

  [[nodiscard]] int blocks() const { return blocks_; }
  /// The equations, and unknowns, of a block.
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const std::vector<BlockEntry>& entries() const { return entries_; }

  /// One value for each of entries(). Those that point beyond the matrix are ignored.
  [[nodiscard]] std::span<double> values(int block) {
    return {&values_[block * entries_.size()], entries_.size()};
  }
  [[nodiscard]] std::span<const double> values(int block) const {
    return {&values_[block * entries_.size()], entries_.size()};
  }

  /// Calls visit(block, entry, value) for every entry inside the matrix.
  template <class Visitor>
  void for_each(Visitor visit) const {
    for (int i = 0; i < blocks_; ++i) {
      for (std::size_t e = 0; e < entries_.size(); ++e) {
        const int neighbour = i + entries_[e].offset;
        if (neighbour >= 0 && neighbour < blocks_) visit(i, entries_[e], values(i)[e]);
      }
    }
  }

  /// The same matrix, without the entries that are zero in every block.
  [[nodiscard]] BlockMatrix pruned() const {
    std::vector<std::size_t> kept;
    std::vector<BlockEntry> entries;
    for (std::size_t e = 0; e < entries_.size(); ++e) {
      int block = 0;
      while (block < blocks_ && values(block)[e] == 0) ++block;
      if (block == blocks_) continue;
      kept.push_back(e);
      entries.push_back(entries_[e]);
    }
    BlockMatrix matrix(blocks_, std::move(entries), size_);
    for (int i = 0; i < blocks_; ++i) {
      for (std::size_t k = 0; k < kept.size(); ++k) matrix.values(i)[k] = values(i)[kept[k]];
    }
    return matrix;
  }

  template <class Vector>
  [[nodiscard]] Vector operator*(const Vector& x) const {
    Vector product(blocks_);
    for_each([&](int i, BlockEntry entry, double value) {
      product[i][entry.row] += value * x[i + entry.offset][entry.column];
    });
    return product;
  }

 private:
  int blocks_ = 0;
  int size_ = 0;
  std::vector<BlockEntry> entries_;
  std::vector<double> values_;
};

}  // namespace twocol
