// A vector of blocks, seen as one of Eigen's.
#pragma once

#include <Eigen/Core>

#include "numerics/block_matrix.hpp"

namespace twocol {

inline Eigen::Map<Eigen::VectorXd> flat(BlockVector& blocks) {
  return {blocks[0].data(), std::ssize(blocks) * block_size};
}

inline Eigen::Map<const Eigen::VectorXd> flat(const BlockVector& blocks) {
  return {blocks[0].data(), std::ssize(blocks) * block_size};
}

inline BlockVector as_blocks(const Eigen::VectorXd& x) {
  BlockVector blocks(x.size() / block_size);
  flat(blocks) = x;
  return blocks;
}

}  // namespace twocol
