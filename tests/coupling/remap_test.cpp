#include "coupling/remap.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "analysis/mixing.hpp"
#include "physics/composition_profile.hpp"

namespace twocol {
namespace {

std::vector<double> random_mesh(std::mt19937& random, int cells) {
  std::vector<double> faces{0};
  std::lognormal_distribution<double> width(0, 1);
  for (int k = 0; k < cells; ++k) faces.push_back(faces.back() + width(random));
  for (double& face : faces) face /= faces.back();
  return faces;
}

double integral(const std::vector<double>& faces, const std::vector<double>& values) {
  double sum = 0;
  for (std::size_t k = 0; k < values.size(); ++k) sum += values[k] * (faces[k + 1] - faces[k]);
  return sum;
}

TEST(Remap, ConservesTheIntegralBetweenAnyMeshes) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const std::vector<double> from = random_mesh(random, 5 + trial);
    const std::vector<double> to = random_mesh(random, 90 - trial);
    std::vector<double> values(from.size() - 1);
    for (double& value : values) value = std::uniform_real_distribution(1.0, 9.0)(random);
    for (const auto shape : {Remap::Shape::steps, Remap::Shape::conservative}) {
      EXPECT_NEAR(integral(to, Remap(from, to).means(values, shape)), integral(from, values),
                  1e-13);
      const std::vector<double> same = Remap(from, from).means(values, shape);
      for (std::size_t k = 0; k < values.size(); ++k) EXPECT_NEAR(same[k], values[k], 1e-13);
    }
  }
}

TEST(Remap, KeepsAStraightLineOnAFinerMesh) {
  std::mt19937 random(2);
  const std::vector<double> from = random_mesh(random, 10);
  const std::vector<double> to = random_mesh(random, 70);
  std::vector<double> values;
  for (std::size_t k = 0; k + 1 < from.size(); ++k) values.push_back(from[k] + from[k + 1]);
  for (const auto shape : {Remap::Shape::smooth, Remap::Shape::conservative}) {
    const std::vector<double> means = Remap(from, to).means(values, shape);
    for (std::size_t k = 0; k < means.size(); ++k) EXPECT_NEAR(means[k], to[k] + to[k + 1], 1e-12);
  }
}

TEST(Remap, AveragesOnlyWhatTheSourceCovers) {
  const Remap remap({0, 1, 2}, {-3, -1, 0.5, 4, 5});
  EXPECT_EQ(remap.covered(), (std::vector<double>{0, 0.5, 1.5, 0}));
  EXPECT_EQ(remap.means({3, 6}, Remap::Shape::steps), (std::vector<double>{0, 3, 5, 0}));
}

TEST(CompositionProfile, GivesTheMeanOverAMassRange) {
  const CompositionProfile profile{{{0.7, 0.02}, {0.5, 0.02}, {0.1, 0.04}}, {1, 2}};
  EXPECT_EQ(profile.mean(0.2, 0.9), (Composition{0.7, 0.02}));
  EXPECT_EQ(profile.mean(7, 7), (Composition{0.1, 0.04}));
  EXPECT_NEAR(profile.mean(0.5, 2.5).x, (0.35 + 0.5 + 0.05) / 2, 1e-15);
  EXPECT_NEAR(profile.mean(0.5, 2.5).z, 0.025, 1e-15);
}

// Gas joins the updraft evenly between 0 and 1, and the downdraft between 1 and 2. At height r < 1
// the rising gas has come r / 2 on average, and the sinking gas 3/2 - r.
TEST(Mixing, ExchangeLengthOfATriangularCirculation) {
  std::vector<double> radii;
  std::vector<double> circulation;
  for (int i = 0; i <= 20; ++i) {
    radii.push_back(i / 10.0);
    circulation.push_back(1 - std::abs(i / 10.0 - 1));
  }
  const std::vector<double> lengths = exchange_lengths(radii, circulation);
  for (int i = 1; i <= 10; ++i) {
    EXPECT_NEAR(lengths[i], 1.5 - radii[i] / 2, 1e-12);
    EXPECT_NEAR(lengths[20 - i], lengths[i], 1e-12);
  }
}

}  // namespace
}  // namespace twocol
