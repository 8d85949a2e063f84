#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>

namespace twocol::testing {

/// Passes a measured figure on, and keeps it in the report that --gtest_output asks for.
inline double recorded(const std::string& name, double value) {
  ::testing::Test::RecordProperty(name, fmt::format("{:.3g}", value));
  return value;
}

/// The larger of two errors. Unlike std::max, it never drops a NaN.
inline double worse(double a, double b) { return a > b || std::isnan(a) ? a : b; }

}  // namespace twocol::testing
