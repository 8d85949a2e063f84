// Small changes of a state: logarithmic for density, temperature and radiation, linear otherwise.
#pragma once

#include <string>

#include "scheme/coefficients.hpp"
#include "scheme/state.hpp"

namespace twocol {

/// The largest entry of a correction, relative to the natural size of its unknown.
struct Largest {
  double size = 0;
  int zone = 0;
  int name = 0;
};

/// The natural size of each unknown.
void unknown_scales(const Coefficients& constants, const State& state, BlockVector& scales);

/// Radii count by the change of the cells' widths: a front may move by hundreds of cells, if they
/// all move with it. A correction that is not finite has infinite size.
Largest largest_change(const Coefficients& constants, const State& state,
                       const BlockVector& change);

/// How many zones, from the base up, change by no more than `size` in that measure.
int zones_within(double size, const Coefficients& constants, const State& state,
                 const BlockVector& change);

/// state += factor * change.
void apply_change(State& state, const BlockVector& change, double factor);

/// The change that takes `from` to `to`.
void change_between(const State& from, const State& to, BlockVector& change);

/// Such as "r = 35.95 Rsun, T = 1.1e+04 K (point 312 of 500)".
std::string describe_place(const State& state, int zone);

const char* unknown_name(int name);

}  // namespace twocol
