#include "solver/relaxation/folds.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "solver/relaxation/stationary.hpp"

namespace twocol {
namespace {

// Strides and corrections are measured by largest_change().
constexpr double longest_stride = 0.5;
constexpr double corner_stride = 0.005;  // a limiter or an upwind switch may make the branch bend
constexpr double shortest_stride = 1e-4;
constexpr double branch_tolerance = 1e-3;
constexpr int most_corrections = 7;
constexpr int most_strides = 600;
constexpr double least_cosine = 0.5;  // of a turn in one stride; more may be another branch

/// A point near the branch.
struct Station {
  State state;
  double fraction = 0;
  BlockVector slope = {};  // of the state by the fraction, along the branch
  int orientation = 0;     // the sign of the Jacobian's determinant, which changes at each fold
  int corrections = 0;     // that it took to get here
};

class Branch {
 public:
  Branch(Newton& newton, Problem problem, const Path& path)
      : newton_(newton), problem_(std::move(problem)), path_(path) {}

  /// Newton's method on the state and the fraction together, by the shortest corrections.
  std::optional<Station> nearest_to(Station guess) {
    while (++guess.corrections <= most_corrections) {
      BlockVector correction;
      if (!linearise(guess, correction)) break;
      const double advance = -dot(guess.state, correction, guess.slope) /
                             (1 + dot(guess.state, guess.slope, guess.slope));
      add_multiple(correction, advance, guess.slope);
      const double size = size_of(guess.state, correction);
      if (!(size < longest_stride)) break;
      apply_change(guess.state, correction, 1);
      guess.fraction += advance;
      if (size < branch_tolerance) return guess;
    }
    return std::nullopt;
  }

  /// Of the angle between the branch's directions at two stations, each toward a rising fraction.
  [[nodiscard]] double cosine(const Station& a, const Station& b) const {
    const auto product = [&](const Station& p, const Station& q) {
      return 1 + dot(a.state, p.slope, q.slope);
    };
    return product(a, b) / std::sqrt(product(a, a) * product(b, b));
  }

  [[nodiscard]] double size_of(const State& state, const BlockVector& change) const {
    return largest_change(problem_.constants, state, change).size;
  }

 private:
  /// Finds the station's slope, and the correction at its own fraction.
  bool linearise(Station& station, BlockVector& correction) try {
    constexpr double step = 1e-5;  // of the fraction, for a difference
    const State& state = station.state;
    const Waypoint here = path_(station.fraction);
    const Waypoint ahead = path_(station.fraction + step);
    problem_.constants = here.constants;
    if (!newton_.begin_stationary(problem_, state)) return false;
    correction.assign(state.size(), {});
    add_multiple(correction, -1, newton_.assembler().residual());

    station.slope.assign(state.size(), {});
    for (const auto& [waypoint, weight] : {std::pair(&here, 1 / step), {&ahead, -1 / step}}) {
      problem_.constants = waypoint->constants;
      newton_.assembler().evaluate(problem_, {}, state, CellMatter::as_last);
      add_multiple(station.slope, weight, newton_.assembler().residual());
    }

    const bool frees_mass = here.photosphere_radius > 0;
    if (frees_mass) correction[0][equation::integrated_mass] = 0;
    newton_.back_substitute(correction);
    newton_.back_substitute(station.slope);
    station.orientation = newton_.solver().determinant_sign();
    if (frees_mass) {
      const auto aim = [&](BlockVector& change, double shift) {
        return newton_.shift_photosphere(problem_, state, change,
                                         shift - photosphere_shift(problem_, state, change));
      };
      aim(correction, here.photosphere_radius - photosphere_radius(problem_, state));
      const double by_mass =
          aim(station.slope, (ahead.photosphere_radius - here.photosphere_radius) / step);
      if (by_mass < 0) station.orientation *= -1;
    }
    return true;
  } catch (const OutOfRangeError&) {
    return false;
  }

  /// A fold shows in the widths of the cells, the temperatures or the flow.
  [[nodiscard]] double dot(const State& state, const BlockVector& a, const BlockVector& b) const {
    const double speed = 2 * problem_.constants.typical_speed;
    double sum = 0;
    for (std::size_t i = 1; i < state.size(); ++i) {
      sum += cell_width(a, i) * cell_width(b, i) / std::pow(cell_width(state, i), 2);
      for (const Column c : {up, down}) {
        sum += a[i][unknown::temperature + c] * b[i][unknown::temperature + c] +
               a[i][unknown::velocity + c] * b[i][unknown::velocity + c] / (speed * speed);
      }
    }
    return sum;
  }

  Newton& newton_;
  Problem problem_;
  const Path& path_;
};

}  // namespace

bool follow_around_folds(Effort& effort, Model& model, const Path& path) {
  Branch branch(effort.newton, model.problem, path);
  std::optional<Station> here = branch.nearest_to({model.state});
  double sense = 1;  // in which the fraction moves
  double stride = 0.1 * longest_stride;
  for (int attempt = 0;
       here && here->fraction > -0.1 && stride > shortest_stride && attempt < most_strides;
       ++attempt) {
    const double speed = std::max(branch.size_of(here->state, here->slope), 1.0);
    const double advance = std::min(sense * stride / speed, 1 - here->fraction);
    Station guess{here->state, here->fraction + advance};
    apply_change(guess.state, here->slope, advance);

    if (advance == 1 - here->fraction) {
      const Waypoint end = path(1);
      Model last{model.problem, guess.state};
      last.problem.constants = end.constants;
      if (solve_stationary(effort, model, last, {1e-6, 20, end.photosphere_radius})) return true;
      stride = std::abs(advance) * speed / 2;
      continue;
    }
    std::optional<Station> next = branch.nearest_to(std::move(guess));
    const int turn = next ? here->orientation * next->orientation : 0;
    const bool is_smooth = next && turn * branch.cosine(*here, *next) > least_cosine;
    if (!next || (!is_smooth && stride > corner_stride)) {
      stride /= 3;
      continue;
    }
    sense *= turn;
    here = std::move(next);
    stride = std::min(longest_stride, stride * (here->corrections <= 3 ? 2 : 1.1));
    Problem problem = model.problem;
    problem.constants = path(here->fraction).constants;
    effort.count_step("following the stationary states", problem, here->state, 0, INFINITY);
  }
  return false;
}

}  // namespace twocol
