#include "numerics/block_solver.hpp"

#include <gtest/gtest.h>

#include <Eigen/LU>
#include <algorithm>
#include <limits>
#include <numeric>
#include <random>

#include "numerics/complex_band_solver.hpp"
#include "support/figures.hpp"

namespace twocol::testing {
namespace {

/// Room for the largest block, so that smaller ones leave places unused.
using Wide = std::vector<std::array<double, elimination::largest_size>>;

struct System {
  BlockMatrix matrix;
  Wide right;
  Wide scales;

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
System random_system(int size, int blocks, unsigned seed) {
  std::vector<BlockEntry> entries;
  for (int row = 0; row < size; ++row) {
    for (int offset = -2; offset <= 2; ++offset) {
      for (int column = 0; column < (offset > 0 ? coupled_size(size) : size); ++column) {
        entries.push_back({row, offset, column});
      }
    }
  }
  System system{{blocks, entries, size}, Wide(blocks), Wide(blocks)};
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> noise(-1, 1);
  std::vector large(blocks, std::vector<int>(size));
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
  const int size = system.matrix.size();
  const int count = system.matrix.blocks() * size;
  Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(count, count);
  system.matrix.for_each([&](int i, BlockEntry entry, double value) {
    dense(i * size + entry.row, (i + entry.offset) * size + entry.column) = value;
  });
  Eigen::VectorXd right(count);
  for (int k = 0; k < count; ++k) right[k] = system.right[k / size][k % size];
  const Eigen::PartialPivLU<Eigen::MatrixXd> lu(dense);
  return {lu.solve(right), lu.determinant() > 0 ? 1 : -1};
}

class BlockSolving : public ::testing::TestWithParam<std::tuple<bool, int>> {
 protected:
  void SetUp() override {
    if (wants_avx2 && best_instructions() != Instructions::avx2) GTEST_SKIP() << "needs AVX2";
  }

  /// With each unknown in units of its scale.
  double error_from(const DenseSolution& expected, const System& system) {
    EXPECT_TRUE(solver.factorise(system.matrix, system.scales));
    EXPECT_EQ(solver.determinant_sign(), expected.determinant_sign);
    Wide x = system.right;
    solver.solve(x);
    double error = 0;
    for (int i = 0; i < system.matrix.blocks(); ++i) {
      for (int k = 0; k < size; ++k) {
        error = worse(error, std::abs(x[i][k] / system.scales[i][k] - expected.x[i * size + k]));
      }
    }
    return error / expected.x.cwiseAbs().maxCoeff();
  }

  bool wants_avx2 = std::get<0>(GetParam());
  int size = std::get<1>(GetParam());
  BlockSolver solver{wants_avx2 ? Instructions::avx2 : Instructions::portable};
};

TEST_P(BlockSolving, KeepsTheFirstBlockRowsAndSkipsTheirRightSide) {
  constexpr int blocks = 7;
  for (int first = 0; first < blocks; ++first) {
    const System old = random_system(size, blocks, 1);
    const System renewed = random_system(size, blocks, 2);
    System mixed = renewed;
    for (int i = 0; i < first; ++i) {
      std::ranges::copy(old.matrix.values(i), mixed.matrix.values(i).begin());
      mixed.right[i] = {};
    }
    ASSERT_TRUE(solver.factorise(old.matrix, old.scales));
    ASSERT_TRUE(solver.factorise(renewed.matrix, renewed.scales, first));
    Wide x = renewed.right;
    solver.solve(x, first);
    const DenseSolution expected = solve_densely(mixed);
    EXPECT_EQ(solver.determinant_sign(), expected.determinant_sign);
    for (int k = 0; k < blocks * size; ++k) {
      ASSERT_NEAR(x[k / size][k % size], expected.x[k], 1e-12) << first;
    }
  }
}

TEST_P(BlockSolving, MatchesADenseSolutionAndTheSignOfItsDeterminant) {
  double error = 0;
  int negative = 0;
  for (unsigned seed = 0; seed < 24; ++seed) {
    const System system = random_system(size, 1 + seed % 8, seed);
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
    System system = random_system(size, blocks, seed);
    // Tiny entries tempt a solver that picks its pivots by their unscaled size.
    system.edit([](int, BlockEntry, double value) { return value == 0 ? 1e-13 : value; });
    const DenseSolution expected = solve_densely(system);
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> decades(-40, 40);
    Wide units(blocks);
    for (int i = 0; i < blocks; ++i) {
      for (int k = 0; k < size; ++k) {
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
  const System sound = random_system(size, 6, 1);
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
  System system = random_system(size, 5, 2);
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
  const System system = random_system(size, 100, 3);
  ASSERT_TRUE(solver.factorise(system.matrix, system.scales));
  Wide x = system.right;
  solver.solve(x);
  const Wide product = system.matrix * x;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (int k = 0; k < size; ++k) ASSERT_NEAR(product[i][k], system.right[i][k], 1e-13);
  }
}

TEST(ComplexBandSolving, MatchesADenseSolutionForEverySizeAndLeavesUnusedPlaces) {
  constexpr int width = elimination::largest_size;
  constexpr int blocks = 5;
  for (int size = elimination::smallest_size; size <= width; ++size) {
    const System system = random_system(size, blocks, 4);
    const std::complex<double> s(0.3, -2);
    const Eigen::VectorXcd b = Eigen::VectorXd::Map(system.right[0].data(), blocks * width);
    const Eigen::VectorXcd x =
        ComplexBandSolver(system.matrix, s, system.matrix, system.scales).solve(b);
    const Eigen::VectorXd dense = solve_densely(system).x;
    for (int k = 0; k < x.size(); ++k) {
      const auto expected =
          k % width < size ? dense(k / width * size + k % width) / (1.0 + s) : b(k);
      ASSERT_LT(std::abs(x(k) - expected), 1e-13) << size;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Avx2AndSize, BlockSolving,
                         ::testing::Combine(::testing::Bool(),
                                            ::testing::Range(elimination::smallest_size,
                                                             elimination::largest_size + 1)));

}  // namespace
}  // namespace twocol::testing
