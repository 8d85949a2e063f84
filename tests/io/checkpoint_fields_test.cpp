#include "io/checkpoint/checkpoint_fields.hpp"

#include <gtest/gtest.h>

#include <set>

#include "solver/setup/parameter_table.hpp"
#include "solver/setup/star.hpp"

namespace twocol::stored {
namespace {

/// Since it was first stored as (a, b, c), it has been reordered and has grown in the middle.
struct Grown {
  double c = 3;
  double added = 4;
  double a = 1;
  double b = 2;
};

}  // namespace

TWOCOL_STORE(Grown, (a, b, c), added)

namespace {

struct Collector {
  [[nodiscard]] bool lacks(const std::string& name) const { return lacking.contains(name); }
  void operator()(const std::string& name, double value) { seen[name] = value; }

  std::set<std::string> lacking;
  std::map<std::string, double> seen = {};
};

std::map<std::string, double> visited(std::set<std::string> lacking) {
  Collector collector{std::move(lacking)};
  const Grown whole;
  for_each_member("/g", whole, collector);
  return collector.seen;
}

TEST(CheckpointFields, BindByName) {
  const std::map<std::string, double> all{{"/g/a", 1}, {"/g/b", 2}, {"/g/c", 3}, {"/g/added", 4}};
  EXPECT_EQ(visited({}), all);
}

TEST(CheckpointFields, OnlyALaterOneIsPassedOverWhereItIsLacking) {
  const std::map<std::string, double> first{{"/g/a", 1}, {"/g/b", 2}, {"/g/c", 3}};
  EXPECT_EQ(visited({"/g/a", "/g/added"}), first);
}

std::map<std::string, double> numbers_of(const auto& part) {
  Collector collector;
  for_each_member("", part, collector);
  return collector.seen;
}

TEST(CheckpointFields, ConstantsThatRelease02DidNotStoreDefaultToItsValues) {
  using Numbers = std::map<std::string, double>;
  for (const Coefficients& constants : {Coefficients{}, coefficients_for({})}) {
    EXPECT_EQ(numbers_of(constants.blanket), (Numbers{{"/metal_power", 0.5},
                                                      {"/gravity_power", 0.25},
                                                      {"/teff_power", 3},
                                                      {"/least_teff", 4000},
                                                      {"/solar_metals", 0.015},
                                                      {"/solar_teff", 5772}}));
    EXPECT_EQ(numbers_of(constants.stable_mixing),
              (Numbers{{"/rate", 0.4}, {"/threshold", 0.02}, {"/onset", 0.1}}));
    EXPECT_EQ(constants.inlet_drag, 8);
    EXPECT_EQ(constants.grid.least_speed, 0.1);
  }
}

struct Anything {
  template <class T>
  operator T() const;  // NOLINT(google-explicit-constructor)
};

/// The most initialisers that a struct takes.
template <class Struct, class... Given>
constexpr std::size_t member_count() {
  if constexpr (requires { Struct{Given{}..., Anything{}}; }) {
    return member_count<Struct, Given..., Anything>();
  }
  return sizeof...(Given);
}

// Parameters are stored row by row, so one without a row would be lost in a restart.
TEST(CheckpointFields, EveryMemberOfParametersHasARow) {
  EXPECT_EQ(member_count<Parameters>(), parameter_table().size());
}

}  // namespace
}  // namespace twocol::stored
