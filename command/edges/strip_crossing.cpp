#include "edges/strip_crossing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "input/star_options.hpp"

namespace twocol::command {
namespace {

constexpr int modes_followed = 2;
constexpr double scan_ratio = 0.97;  // of one Teff to the last

struct StripPoint {
  double teff = 0;
  std::vector<double> growth;  // by mode
  std::vector<double> period;
  std::vector<Warning> warnings;
};

class Crossing {
 public:
  explicit Crossing(const Settings& settings) { set_up(envelope_, settings); }

  /// From the middle of the classical strip, in each direction until all modes are damped.
  void scan(double coolest, double hottest) {
    const double luminosity = envelope_.get("luminosity") / TWOCOL_SOLAR_LUMINOSITY;
    const double middle = std::clamp(8200 * std::pow(luminosity, -0.045), coolest, hottest);
    for (const double ratio : {1 / scan_ratio, scan_ratio}) {
      int damped = 0;
      double teff = ratio > 1 ? middle : middle * ratio;
      for (; teff >= coolest && teff <= hottest && damped < (has_grown_ ? 2 : 6); teff *= ratio) {
        const std::optional<StripPoint> point = point_at(teff);
        const bool grows = point && std::ranges::max(point->growth) > 0;
        has_grown_ = has_grown_ || grows;
        damped = grows ? 0 : damped + 1;
        if (point) points_.push_back(*point);
      }
    }
    std::ranges::sort(points_, std::greater(), &StripPoint::teff);
  }

  /// The outermost, if the mode grows in several stretches.
  Json edges_of(int mode, StripCrossing& result) {
    const auto grows = [&](const StripPoint& point) { return point.growth[mode] > 0; };
    const auto first = std::find_if(points_.begin(), points_.end(), grows);
    const auto last = std::find_if(points_.rbegin(), points_.rend(), grows);
    std::optional<StripPoint> blue;
    std::optional<StripPoint> red;
    if (first != points_.end()) {
      if (first != points_.begin()) blue = edge_between(*first, *(first - 1), mode);
      if (last != points_.rbegin()) red = edge_between(*last, *(last - 1), mode);
    }
    if (points_.empty() || (first != points_.end() && !(blue && red))) {
      result.is_complete = false;
      result.warnings["edge_not_found"] =
          fmt::format("mode {} lacks an edge: {}", mode,
                      failure_.empty() ? "it still grows at the end of --teff-range" : failure_);
    }
    Json row{{"mode", mode},
             {"blue_teff", blue ? Json(blue->teff) : Json()},
             {"red_teff", red ? Json(red->teff) : Json()},
             {"blue_period_days", blue ? Json(blue->period[mode] / day) : Json()},
             {"red_period_days", red ? Json(red->period[mode] / day) : Json()},
             {"greatest_growth", nullptr}};
    for (const StripPoint& point : points_) {
      Json& greatest = row["greatest_growth"];
      if (greatest.is_null() || point.growth[mode] > greatest.get<double>())
        greatest = point.growth[mode];
    }
    for (const auto& edge : {blue, red}) {
      for (const Warning& warning : edge.value_or(StripPoint{}).warnings) {
        result.warnings.try_emplace(warning.name, warning.text);
      }
    }
    return row;
  }

 private:
  std::optional<StripPoint> point_at(double teff) try {
    envelope_.set("teff", teff);
    envelope_.relax();
    envelope_.find_modes(modes_followed);
    return StripPoint{teff, envelope_.fetch("mode_growth"), envelope_.fetch("mode_period"),
                      envelope_.warnings()};
  } catch (const Error& error) {
    // A star that has been solved before has valid settings, and lacks modes for its Teff alone.
    if (error.status() != TWOCOL_NOT_CONVERGED && !envelope_.has_state()) throw;
    failure_ = fmt::format("at {:.0f} K, {}", teff, error.what());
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

  Envelope envelope_;
  std::vector<StripPoint> points_;  // hottest first
  std::string failure_;             // the last
  bool has_grown_ = false;
};

}  // namespace

StripCrossing cross_strip(const Settings& settings, double coolest, double hottest) {
  Crossing crossing(settings);
  crossing.scan(coolest, hottest);
  StripCrossing result;
  for (int mode = 0; mode < modes_followed; ++mode)
    result.modes.push_back(crossing.edges_of(mode, result));
  return result;
}

}  // namespace twocol::command
