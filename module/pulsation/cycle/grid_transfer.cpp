#include "pulsation/cycle/grid_transfer.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/flat.hpp"
#include "numerics/monotone_cubic.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

/// Where each face of `to` lies among the numbers of those of `from`.
std::vector<double> face_places(const State& from, const State& to) {
  const auto share_above = [](const State& state, std::size_t i) {
    return state[i][unknown::mass_above] / state[0][unknown::mass_above];
  };
  const double top = share_above(from, from.size() - 2);
  std::vector<double> heights;
  std::vector<double> numbers;
  for (std::size_t i = 0; i < from.size(); ++i) {
    heights.push_back(-std::log(share_above(from, i) + top));
    numbers.push_back(static_cast<double>(i));
  }
  if (from.size() == to.size()) return numbers;
  const MonotoneCubic number_at(std::move(heights), std::move(numbers));
  std::vector<double> places(to.size());
  for (std::size_t j = 0; j < to.size(); ++j) {
    places[j] = number_at(-std::log(std::max(share_above(to, j), 0.0) + top));
  }
  return places;
}

using Weights = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// Lagrange's polynomial through the nearest few zones. The first zone has no cell, and stands
/// apart.
Weights interpolation(const State& from, const State& to, int nodes) {
  Weights weights(std::ssize(to) * block_size, std::ssize(from) * block_size);
  const std::vector<double> faces = face_places(from, to);
  for (int row = 0; row < weights.rows(); ++row) {
    const int j = row / block_size;
    const int name = row % block_size;
    const bool is_of_cell = name < unknown::logarithmic_count || name == unknown::radius ||
                            name == unknown::horizontal_velocity;
    const int least = is_of_cell && j > 0 ? 1 : 0;
    const double place = least > 0 ? (faces[j - 1] + faces[j] + 1) / 2 : faces[j];
    const int first = std::clamp(static_cast<int>(place) + 1 - nodes / 2, least,
                                 static_cast<int>(from.size()) - nodes);
    weights.startVec(row);
    for (int i = first; i < first + nodes; ++i) {
      double weight = 1;
      for (int k = first; k < first + nodes; ++k) weight *= k == i ? 1 : (place - k) / (i - k);
      weights.insertBack(row, i * block_size + name) = weight;
    }
  }
  weights.finalize();
  return weights;
}

}  // namespace

// Much fewer zones take means, or they would mistake ripples for something smooth.
GridTransfer::GridTransfer(const State& from, const State& to) {
  if (2 * from.size() < 3 * to.size()) {
    weights_ = interpolation(from, to, 4);
    return;
  }
  const Weights sums = interpolation(to, from, 2).transpose().cwiseAbs();
  const Eigen::VectorXd totals = sums * Eigen::VectorXd::Ones(sums.cols());
  weights_ = totals.cwiseMax(1e-9).cwiseInverse().asDiagonal() * sums;
}

BlockVector GridTransfer::operator()(const BlockVector& change) const {
  return as_blocks(weights_ * flat(change));
}

Eigen::VectorXd GridTransfer::operator()(const Eigen::VectorXd& change, const State& from,
                                         const State& to) const {
  BlockVector blocks = as_blocks(change);
  for (std::size_t i = blocks.size() - 1; i > 0; --i) {
    blocks[i][unknown::radius] = cell_width(blocks, i) / cell_width(from, i);
  }
  blocks = (*this)(blocks);
  for (std::size_t j = 1; j < blocks.size(); ++j) {
    blocks[j][unknown::radius] =
        blocks[j - 1][unknown::radius] + blocks[j][unknown::radius] * cell_width(to, j);
  }
  return flat(blocks);
}

}  // namespace twocol
