#include "numerics/block_solver.hpp"

#include <gtest/gtest.h>

#include <Eigen/LU>
#include <algorithm>
#include <limits>
#include <numeric>
#include <random>

#include "support/figures.hpp"

namespace twocol::testing {
namespace {

struct System {
  BlockMatrix matrix;
  BlockVector right;
  BlockVector scales;

  /// Replaces each value by change(block, entry, value).
  template <class Change>
  void edit(Change change) {
    for (int i = 0; i < matrix.blocks(); ++i) {
      for (std::size_t e = 0; e < matrix.entries().size(); ++e) {
        matrix.values(i)[e] = change(i, matrix.entries()[e], matrix.values(i)[e]);
      }
    }
  }
};

/// Well conditioned, with every allowed entry filled. The large entries lie at shuffled places in
/// each diagonal block, and the rest of the diagonal is zero, so rows must be exchanged.
System random_system(int blocks, unsigned seed) {
  std::vector<BlockEntry> entries;
  for (int row = 0; row < block_size; ++row) {
    for (int offset = -2; offset <= 2; ++offset) {
      for (int column = 0; column < (offset > 0 ? coupled_size : block_size); ++column) {
        entries.push_back({row, offset, column});
      }
    }
  }
  System system{{blocks, entries}, BlockVector(blocks), BlockVector(blocks)};
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> noise(-1, 1);
  std::vector<std::array<int, block_size>> large(blocks);
  for (int i = 0; i < blocks; ++i) {
    std::iota(large[i].begin(), large[i].end(), 0);
    std::shuffle(large[i].begin(), large[i].end(), random);
    for (double& value : system.right[i]) value = noise(random);
    system.scales[i].fill(1);
  }
  system.edit([&](int i, BlockEntry entry, double) {
    const double value = noise(random);
    if (entry.offset != 0) return value;
    if (entry.column == large[i][entry.row]) return std::copysign(15.0, value);
    return entry.column == entry.row ? 0 : value;
  });
  return system;
}

struct DenseSolution {
  Eigen::VectorXd x;
  int determinant_sign;
};

DenseSolution solve_densely(const System& system) {
  const int size = system.matrix.blocks() * block_size;
  Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(size, size);
  system.matrix.for_each([&](int i, BlockEntry entry, double value) {
    dense(i * block_size + entry.row, (i + entry.offset) * block_size + entry.column) = value;
  });
  Eigen::VectorXd right(size);
  for (int k = 0; k < size; ++k) right[k] = system.right[k / block_size][k % block_size];
  const Eigen::PartialPivLU<Eigen::MatrixXd> lu(dense);
  return {lu.solve(right), lu.determinant() > 0 ? 1 : -1};
}

class BlockSolving : public ::testing::TestWithParam<bool> {
 protected:
  void SetUp() override {
    if (GetParam() && best_instructions() != Instructions::avx2) GTEST_SKIP() << "needs AVX2";
  }

  /// With each unknown in units of its scale.
  double error_from(const DenseSolution& expected, const System& system) {
    EXPECT_TRUE(solver.factorise(system.matrix, system.scales));
    EXPECT_EQ(solver.determinant_sign(), expected.determinant_sign);
    BlockVector x = system.right;
    solver.solve(x);
    double error = 0;
    for (int i = 0; i < system.matrix.blocks(); ++i) {
      for (int k = 0; k < block_size; ++k) {
        error =
            worse(error, std::abs(x[i][k] / system.scales[i][k] - expected.x[i * block_size + k]));
      }
    }
    return error / expected.x.cwiseAbs().maxCoeff();
  }

  BlockSolver solver{GetParam() ? Instructions::avx2 : Instructions::portable};
};

TEST_P(BlockSolving, KeepsTheFirstBlockRowsAndSkipsTheirRightSide) {
  constexpr int blocks = 7;
  for (int first = 0; first < blocks; ++first) {
    const System old = random_system(blocks, 1);
    const System renewed = random_system(blocks, 2);
    System mixed = renewed;
    for (int i = 0; i < first; ++i) {
      std::ranges::copy(old.matrix.values(i), mixed.matrix.values(i).begin());
      mixed.right[i] = {};
    }
    ASSERT_TRUE(solver.factorise(old.matrix, old.scales));
    ASSERT_TRUE(solver.factorise(renewed.matrix, renewed.scales, first));
    BlockVector x = renewed.right;
    solver.solve(x, first);
    const DenseSolution expected = solve_densely(mixed);
    EXPECT_EQ(solver.determinant_sign(), expected.determinant_sign);
    for (int k = 0; k < blocks * block_size; ++k) {
      ASSERT_NEAR(x[k / block_size][k % block_size], expected.x[k], 1e-12) << first;
    }
  }
}

TEST_P(BlockSolving, MatchesADenseSolutionAndTheSignOfItsDeterminant) {
  double error = 0;
  int negative = 0;
  for (unsigned seed = 0; seed < 24; ++seed) {
    const System system = random_system(1 + seed % 8, seed);
    const DenseSolution expected = solve_densely(system);
    error = worse(error, error_from(expected, system));
    negative += expected.determinant_sign < 0 ? 1 : 0;
  }
  EXPECT_LT(recorded("error", error), 1e-13);
  EXPECT_GT(negative, 0);
  EXPECT_LT(negative, 24);
}

TEST_P(BlockSolving, IsIndifferentToTheUnitsOfEquationsAndUnknowns) {
  constexpr int blocks = 7;
  double error = 0;
  for (unsigned seed = 0; seed < 8; ++seed) {
    System system = random_system(blocks, seed);
    // Tiny entries tempt a solver that picks its pivots by their unscaled size.
    system.edit([](int, BlockEntry, double value) { return value == 0 ? 1e-13 : value; });
    const DenseSolution expected = solve_densely(system);
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> decades(-40, 40);
    BlockVector units(blocks);
    for (int i = 0; i < blocks; ++i) {
      for (int k = 0; k < block_size; ++k) {
        units[i][k] = std::pow(10, decades(random));
        system.scales[i][k] = std::pow(10, decades(random));
        system.right[i][k] *= units[i][k];
      }
    }
    system.edit([&](int i, BlockEntry entry, double value) {
      const int neighbour = std::clamp(i + entry.offset, 0, blocks - 1);
      return value * units[i][entry.row] / system.scales[neighbour][entry.column];
    });
    error = worse(error, error_from(expected, system));
  }
  EXPECT_LT(recorded("error", error), 1e-13);
}

TEST_P(BlockSolving, NamesTheBlockOfAnEmptyRowOrColumnAndRecovers) {
  const System sound = random_system(6, 1);
  System system = sound;
  system.edit([](int i, BlockEntry e, double value) { return i == 3 && e.row == 5 ? 0 : value; });
  EXPECT_FALSE(solver.factorise(system.matrix, system.scales));
  EXPECT_EQ(solver.failed_block(), 3);

  system = sound;
  system.edit([](int i, BlockEntry e, double value) {
    return i + e.offset == 4 && e.column == 7 ? 0 : value;
  });
  EXPECT_FALSE(solver.factorise(system.matrix, system.scales));
  EXPECT_EQ(solver.failed_block(), 4);

  EXPECT_LT(error_from(solve_densely(sound), sound), 1e-13);
  EXPECT_EQ(solver.failed_block(), -1);
}

TEST_P(BlockSolving, RefusesANonFiniteEntryWhereverItIs) {
  System system = random_system(5, 2);
  using Limits = std::numeric_limits<double>;
  for (const double bad : {Limits::quiet_NaN(), Limits::infinity()}) {
    int accepted = 0;
    for (int i = 0; i < 5; ++i) {
      for (std::size_t e = 0; e < system.matrix.entries().size(); ++e) {
        const int neighbour = i + system.matrix.entries()[e].offset;
        if (neighbour < 0 || neighbour >= 5) continue;
        const double good = std::exchange(system.matrix.values(i)[e], bad);
        accepted += solver.factorise(system.matrix, system.scales) ? 1 : 0;
        system.matrix.values(i)[e] = good;
      }
    }
    EXPECT_EQ(accepted, 0) << bad;
  }
}

TEST_P(BlockSolving, IsUndoneByTheMatrixProduct) {
  const System system = random_system(100, 3);
  ASSERT_TRUE(solver.factorise(system.matrix, system.scales));
  BlockVector x = system.right;
  solver.solve(x);
  const BlockVector product = system.matrix * x;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (int k = 0; k < block_size; ++k) ASSERT_NEAR(product[i][k], system.right[i][k], 1e-13);
  }
}

INSTANTIATE_TEST_SUITE_P(Avx2, BlockSolving, ::testing::Bool());

}  // namespace
}  // namespace twocol::testing
