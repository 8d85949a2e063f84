#include "studies/edges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "numerics/error.hpp"
#include "solver/newton/effort.hpp"
#include "studies/pulsation_steps.hpp"

namespace twocol {
namespace {

constexpr int modes_followed = 2;
constexpr double scan_ratio = 0.97;  // of one Teff to the last

struct StripPoint {
  double teff = 0;
  std::vector<double> growth;  // by mode
  std::vector<double> period;
  std::vector<Warning> warnings;
};

/// Where the scan starts, in K: the middle of the classical strip.
double middle_of_strip(double luminosity) {
  return 8200 * std::pow(luminosity / constants::solar_luminosity, -0.045);
}

class Crossing {
 public:
  Crossing(const Parameters& star, Microphysics matter, Observer observer)
      : parameters_(star), matter_(std::move(matter)), observer_(std::move(observer)) {}

  /// In each direction, until all modes are damped or the end of the range has been tried.
  void scan(double coolest, double hottest) {
    const double middle = std::clamp(middle_of_strip(parameters_.luminosity), coolest, hottest);
    const bool grows_there = grows_at(middle);
    for (const double end : {hottest, coolest}) {
      const double ratio = end > middle ? 1 / scan_ratio : scan_ratio;
      int damped = end == hottest && !grows_there ? 1 : 0;
      for (double teff = middle; teff != end && damped < (has_grown_ ? 2 : 6);) {
        teff = std::clamp(teff * ratio, coolest, hottest);
        damped = grows_at(teff) ? 0 : damped + 1;
      }
    }
    std::ranges::sort(points_, std::greater(), &StripPoint::teff);
  }

  /// The outermost, if the mode grows in several stretches. False if one is missing.
  bool add_edges(int mode, Findings& found) {
    const auto grows = [&](const StripPoint& point) { return point.growth[mode] > 0; };
    const auto first = std::find_if(points_.begin(), points_.end(), grows);
    const auto last = std::find_if(points_.rbegin(), points_.rend(), grows);
    const bool ever_grows = first != points_.end();
    std::optional<StripPoint> blue;
    std::optional<StripPoint> red;
    if (ever_grows && first != points_.begin()) blue = edge_between(*first, *(first - 1), mode);
    if (ever_grows && last != points_.rbegin()) red = edge_between(*last, *(last - 1), mode);

    const auto add = [&](const char* name, Findings::Value value) {
      found.add(fmt::format("{}_{}", name, mode), std::move(value));
    };
    const Findings::Value none;
    add("blue_teff", blue ? blue->teff : none);
    add("red_teff", red ? red->teff : none);
    add("blue_period_days", blue ? blue->period[mode] / constants::day : none);
    add("red_period_days", red ? red->period[mode] / constants::day : none);
    const auto growth = [&](const StripPoint& point) { return point.growth[mode]; };
    add("greatest_growth", points_.empty() ? none : growth(std::ranges::max(points_, {}, growth)));

    const bool is_complete = !points_.empty() && (!ever_grows || (blue && red));
    if (!is_complete || (!ever_grows && !failure_.empty())) {
      const std::string cause =
          failure_.empty() ? "it still grows at an end of the range of Teff" : failure_;
      add_warnings(found.warnings,
                   {{"edge_not_found", fmt::format("mode {} lacks an edge: {}", mode, cause)}});
    }
    if (blue) add_warnings(found.warnings, blue->warnings);
    if (red) add_warnings(found.warnings, red->warnings);
    return is_complete;
  }

 private:
  bool grows_at(double teff) {
    const std::optional<StripPoint> point = point_at(teff);
    if (!point) return false;
    points_.push_back(*point);
    const bool grows = std::ranges::max(point->growth) > 0;
    has_grown_ = has_grown_ || grows;
    return grows;
  }

  /// Each star starts from the one before.
  const Snapshot& with_modes_at(double teff) {
    Parameters star = last_ ? last_->envelope.parameters() : parameters_;
    star.teff = teff;
    CoupledEnvelope next = last_ ? last_->coupled : CoupledEnvelope{Envelope(star, matter_)};
    if (last_) next.envelope.set_parameters(star, matter_);
    const Outcome outcome = unless_stopped(next.relax({}, observer_));
    last_ = std::make_unique<Snapshot>(std::move(next), "radiative model", outcome);
    if (!outcome.converged()) throw ConvergenceError(outcome.diagnosis);
    last_ = with_modes({*last_, last_->coupled, nullptr, observer_}, modes_followed);
    return *last_;
  }

  std::optional<StripPoint> point_at(double teff) {
    const auto fail = [&](const std::exception& error) {
      failure_ = fmt::format("at {:.0f} K, {}", teff, error.what());
    };
    try {
      const Snapshot& star = with_modes_at(teff);
      return StripPoint{teff, find_result(star.extras.modes, "mode_growth").values,
                        find_result(star.extras.modes, "mode_period").values, star.warnings()};
    } catch (const ConvergenceError& error) {
      fail(error);
    } catch (const InputError& error) {
      // A star that has been solved before has valid settings, and lacks modes for its Teff alone.
      if (!last_) throw;
      fail(error);
    } catch (const Stopped& stop) {
      if (stop.status == Status::stopped) throw;
      fail(stop);
    }
    return std::nullopt;
  }

  /// By false position, to about 5 K.
  std::optional<StripPoint> edge_between(StripPoint inside, StripPoint outside, int mode) {
    double last = 0;
    for (int round = 0;; ++round) {
      const double share = inside.growth[mode] / (inside.growth[mode] - outside.growth[mode]);
      StripPoint edge = share < 0.5 ? inside : outside;
      edge.teff = std::lerp(inside.teff, outside.teff, share);
      edge.period[mode] = std::lerp(inside.period[mode], outside.period[mode], share);
      if (std::abs(edge.teff - std::exchange(last, edge.teff)) < 2 || round == 5) return edge;
      const std::optional<StripPoint> point = point_at(edge.teff);
      if (!point) return std::nullopt;
      (point->growth[mode] > 0 ? inside : outside) = *point;
    }
  }

  Parameters parameters_;
  Microphysics matter_;
  Observer observer_;
  std::unique_ptr<Snapshot> last_;
  std::vector<StripPoint> points_;  // hottest first
  std::string failure_;             // the last
  bool has_grown_ = false;
};

}  // namespace

Findings find_edges(const Parameters& star, const Microphysics& matter, double coolest,
                    double hottest, const Observer& observer) {
  if (!(coolest > 0 && coolest < hottest && hottest < 1e6)) {
    throw InputError(
        fmt::format("the range of Teff runs from the coolest to the hottest, as 4000 to 9000 K, "
                    "not {:g} to {:g}",
                    coolest, hottest));
  }
  Crossing crossing(star, matter, observer);
  crossing.scan(coolest, hottest);
  Findings found;
  bool is_complete = true;
  for (int mode = 0; mode < modes_followed; ++mode) {
    is_complete = crossing.add_edges(mode, found) && is_complete;
  }
  found.cells.insert(found.cells.begin(), {"converged", is_complete});
  return found;
}

}  // namespace twocol
