#include "solver/newton/correction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "scheme/shells.hpp"

namespace twocol {

void unknown_scales(const Coefficients& constants, const State& state, BlockVector& scales) {
  scales.resize(state.size());
  for (std::size_t i = 0; i < state.size(); ++i) {
    const std::size_t cell = std::max<std::size_t>(i, 1);
    scales[i].fill(1);
    for (const Column c : {up, down}) {
      scales[i][unknown::velocity + c] = constants.typical_speed;
      scales[i][unknown::eddy_speed + c] = constants.typical_speed;
      scales[i][unknown::luminosity + c] = constants.base.luminosity;
    }
    scales[i][unknown::horizontal_velocity] = constants.typical_speed;
    scales[i][unknown::radius] = cell_width(state, cell);
    scales[i][unknown::mass_above] = cell_mass(constants, state, cell);
  }
}

namespace {

/// The size of a change in each zone.
class Measure {
 public:
  // Temperature counts double, since opacity and ionisation depend on it so steeply.
  Measure(const Coefficients& constants, const State& state, const BlockVector& change)
      : state_(state), change_(change) {
    const double per_speed = 0.5 / constants.typical_speed;
    const double per_luminosity = 0.25 / constants.base.luminosity;
    weight_ = {1,
               1,
               2,
               2,
               0.5,
               0.5,
               per_speed,
               per_speed,
               per_luminosity,
               per_luminosity,
               per_speed,
               0,
               0,
               per_speed,
               per_speed};
  }

  [[nodiscard]] Block operator()(int zone) const {
    Block sizes;
    for (int name = 0; name < block_size; ++name)
      sizes[name] = std::abs(change_[zone][name]) * weight_[name];
    if (zone > 0)
      sizes[unknown::radius] = std::abs(cell_width(change_, zone) / cell_width(state_, zone));
    return sizes;
  }

 private:
  const State& state_;
  const BlockVector& change_;
  Block weight_;
};

/// Most corrections are so small that the series is exact, and it is several times quicker.
double exponential(double x) {
  return std::abs(x) < 1e-4 ? 1 + x * (1 + x * (0.5 + x * (1.0 / 6))) : std::exp(x);
}

}  // namespace

Largest largest_change(const Coefficients& constants, const State& state,
                       const BlockVector& change) {
  const Measure measure(constants, state, change);
  Largest largest;
  for (int i = 0; i < static_cast<int>(state.size()); ++i) {
    const Block sizes = measure(i);
    for (int name = 0; name < block_size; ++name) {
      if (sizes[name] <= largest.size) continue;
      if (!std::isfinite(sizes[name])) return {std::numeric_limits<double>::infinity(), i, name};
      largest = {sizes[name], i, name};
    }
  }
  return largest;
}

int zones_within(double size, const Coefficients& constants, const State& state,
                 const BlockVector& change) {
  const Measure measure(constants, state, change);
  int zones = 0;
  while (zones < std::ssize(state) && std::ranges::max(measure(zones)) <= size) ++zones;
  return zones;
}

void apply_change(State& state, const BlockVector& change, double factor) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    for (int name = 0; name < unknown::logarithmic_count; ++name) {
      state[i][name] *= exponential(factor * change[i][name]);
    }
    for (int name = unknown::logarithmic_count; name < block_size; ++name) {
      state[i][name] += factor * change[i][name];
    }
  }
}

void change_between(const State& from, const State& to, BlockVector& change) {
  change.resize(from.size());
  for (std::size_t i = 0; i < from.size(); ++i) {
    for (int name = 0; name < block_size; ++name) {
      change[i][name] = name < unknown::logarithmic_count ? std::log(to[i][name] / from[i][name])
                                                          : to[i][name] - from[i][name];
    }
  }
}

std::string describe_place(const State& state, int zone) {
  return fmt::format("r = {:.5g} Rsun, T = {:.3g} K (point {} of {})",
                     state[zone][unknown::radius] / constants::solar_radius,
                     state[zone][unknown::temperature], zone + 1, state.size());
}

const char* unknown_name(int name) {
  constexpr std::array<const char*, block_size> names = {"updraft density",
                                                         "downdraft density",
                                                         "updraft temperature",
                                                         "downdraft temperature",
                                                         "updraft radiation",
                                                         "downdraft radiation",
                                                         "updraft velocity",
                                                         "downdraft velocity",
                                                         "updraft luminosity",
                                                         "downdraft luminosity",
                                                         "horizontal velocity",
                                                         "cell width",
                                                         "mass",
                                                         "updraft eddies",
                                                         "downdraft eddies"};
  return names.at(name);
}

}  // namespace twocol
