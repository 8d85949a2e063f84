#include "solver/setup/parameter_table.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <limits>

#include "numerics/error.hpp"

namespace twocol {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

std::string refusal(std::string_view name, double value) {
  Parameters parameters;
  try {
    set_parameter(parameters, name, value);
    validate(parameters);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(ParameterTable, EachRowSetsItsOwnMemberAndNoOther) {
  const Parameters defaults;
  for (const ParameterRow& row : parameter_table()) {
    const double value = row.is_boolean() ? 1 - row.value_in(defaults)
                         : row.is_integer()
                             ? row.value_in(defaults) + 1
                             : row.range.low + 0.123 * (row.range.high - row.range.low);
    Parameters changed;
    set_parameter(changed, row.name, value);
    for (const ParameterRow& other : parameter_table()) {
      EXPECT_EQ(get_parameter(changed, other.name),
                &other == &row ? value : other.value_in(defaults))
          << "setting " << row.name << ", reading " << other.name;
    }
  }
}

TEST(ParameterTable, RefusesWhatIsOutOfRangeOrNotFiniteByName) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  for (const ParameterRow& row : parameter_table()) {
    for (const double value : {std::nan(""), infinity, std::nextafter(row.range.low, -infinity),
                               std::nextafter(row.range.high, infinity)}) {
      EXPECT_THAT(refusal(row.name, value), HasSubstr(row.name)) << value;
    }
  }
  EXPECT_THAT(refusal("updraft_fraction", 1), HasSubstr("strictly"));
  EXPECT_THAT(refusal("points", 100.5), HasSubstr("whole"));
  EXPECT_THAT(refusal("paper_advection", 0.5), HasSubstr("true"));
  EXPECT_THAT(refusal("cells", 0.5), HasSubstr("at least 1"));
  EXPECT_THAT(refusal("x", 0.99), HasSubstr("X + Z"));
  EXPECT_EQ(refusal("x", 0.98), "");
}

TEST(ParameterTable, HintsAtTheLikelyMistake) {
  EXPECT_THAT(refusal("mass", 4.75), HasSubstr("not solar units"));
  EXPECT_THAT(refusal("mass", -1), Not(HasSubstr("not solar units")));
  EXPECT_THAT(refusal("luminosty", 1), HasSubstr("did you mean 'luminosity'"));
  EXPECT_THAT(refusal("Teff", 1), HasSubstr("did you mean 'teff'"));
  EXPECT_THAT(refusal("rotation", 1), Not(HasSubstr("did you mean")));
}

TEST(ParameterTable, TheLaterOfCellsAndCellSizeCounts) {
  Parameters parameters;
  set_parameter(parameters, "cells", 9951);
  EXPECT_THROW(set_parameter(parameters, "cell_size", -1), InputError);
  EXPECT_EQ(parameters.cells, 9951);
  set_parameter(parameters, "cell_size", 10);
  EXPECT_EQ(parameters.cells, 0);
}

}  // namespace
}  // namespace twocol
