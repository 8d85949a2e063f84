// Fits six constants of the closures to every other reference star, or judges the preset
// "calibrated" on all of them:
//
//     calibrate_closures fit ../shared/data
//     calibrate_closures report ../shared/data > report.tsv
//
// A fit prints settings for a new preset in solver/setup/presets.cpp.
#include <fmt/core.h>

#include <Eigen/Core>
#include <cstdio>
#include <unsupported/Eigen/NonLinearOptimization>

#include "reference_stars.hpp"
#include "solver/setup/parameter_table.hpp"

namespace twocol::calibration {
namespace {

using Eigen::VectorXd;

/// Each is guess * exp(spread * x), where x has a prior of 0 +- 1.
struct Constant {
  const char* name;
  double guess;
  double spread;
};

constexpr std::array fitted{
    Constant{"cell_size", 3.7, 0.2},          Constant{"cell_size_slope", 0.125, 0.2},
    Constant{"updraft_fraction", 0.63, 0.05}, Constant{"blanketing", 0.17, 0.3},
    Constant{"eddy_viscosity", 0.15, 0.4},    Constant{"eddy_conduction", 0.11, 0.4}};

double value_of(const VectorXd& x, int k) {
  return fitted[k].guess * std::exp(fitted[k].spread * x(k));
}

/// One star, and its misfit in units of what is tolerable.
struct Datum {
  Parameters star;
  std::function<double(Follower&, const Parameters&)> misfit;
  Follower follower = {};
};

/// A growth rate should have this sign. A hopeless star counts no more than a few near misses.
Datum growth_of_sign(Parameters star, double shift, double sign, double margin, double weight = 1) {
  star.teff += shift;
  return {star, [=](Follower& follower, const Parameters& trial) {
            const double lack = 1 - sign * follower.growth(trial) / margin;
            return lack < 0 ? 0 : weight * 3 * std::tanh(lack / 3);
          }};
}

std::vector<Datum> data_from(const References& references) {
  std::vector<Datum> data;
  for (const ReferenceStar& given : references.simulations) {
    if (!given.is_fitted) continue;
    const double tolerated = data.empty() ? 0.003e9 : 0.035e9;  // the Sun is known best
    Parameters star = given.star;
    set_parameter(star, "base_temperature",
                  std::min(2.5 * given.bottom.temperature, 1e5));  // quick
    data.push_back(
        {star, [=, entropy = entropy_of(given)](Follower& follower, const Parameters& trial) {
           return (follower.deep_entropy(trial) - entropy) / tolerated;
         }});
  }
  for (const ReferenceStar& given : references.pulsators) {
    const double shift = given.star.teff > 5500 ? -teff_error : 0;  // toward the strip's middle
    if (given.is_fitted) data.push_back(growth_of_sign(given.star, shift, 1, 0.003));
  }
  for (const ReferenceStar& given : references.red_edges) {
    if (!given.is_fitted) continue;
    for (const double side : {1, -1})
      data.push_back(growth_of_sign(given.star, 185 * side, side, 0.02, 3));
  }
  data.push_back({references.rr_lyrae.star, [](Follower& follower, const Parameters& trial) {
                    return (follower.growth(trial) - rsp_rr_lyrae_growth) / 0.005;
                  }});
  for (Datum& datum : data) {
    datum.star.points = 150;
    datum.star.refine_modes = false;  // quick
  }
  return data;
}

/// As Eigen's Levenberg-Marquardt method wants it.
struct Misfit {
  std::vector<Datum> data;

  [[nodiscard]] int values() const { return static_cast<int>(data.size() + fitted.size()); }

  int operator()(const VectorXd& x, VectorXd& residuals) {
    residuals.resize(values());
    residuals.tail(x.size()) = x;
    on_all_cores(data.size(), [&](std::size_t i) {
      Parameters star = data[i].star;
      for (int k = 0; k < x.size(); ++k) set_parameter(star, fitted[k].name, value_of(x, k));
      const double misfit = data[i].misfit(data[i].follower, star);
      residuals(static_cast<int>(i)) = std::isnan(misfit) ? 3 : misfit;
    });
    return 0;
  }

  int df(const VectorXd& x, Eigen::MatrixXd& jacobian) {
    constexpr double step = 0.15;
    VectorXd here;
    VectorXd there;
    (*this)(x, here);
    fmt::print(stderr, "sum of squares {:.2f}\n", here.squaredNorm());
    for (int k = 0; k < x.size(); ++k) {
      (*this)(x + step * VectorXd::Unit(x.size(), k), there);
      jacobian.col(k) = (there - here) / step;
    }
    return 0;
  }
};

void fit(const References& references) {
  Misfit misfit{data_from(references)};
  Eigen::LevenbergMarquardt<Misfit> solver(misfit);
  solver.parameters.maxfev = 3;
  solver.parameters.ftol = 3e-3;
  solver.parameters.factor = 0.7;  // the first step, in units of the prior
  solver.useExternalScaling = true;
  solver.diag = VectorXd::Ones(fitted.size());
  VectorXd x = VectorXd::Zero(fitted.size());
  solver.minimize(x);
  fmt::print(stderr, "sum of squares {:.2f} for {} data\n", solver.fnorm * solver.fnorm,
             misfit.data.size());
  for (int k = 0; k < x.size(); ++k)
    fmt::print("{{\"{}\", {:.3g}}},\n", fitted[k].name, value_of(x, k));
}

}  // namespace
}  // namespace twocol::calibration

int main(int argc, char** argv) try {
  using namespace twocol::calibration;
  const std::string task = argc == 3 ? argv[1] : "";
  if (task != "fit" && task != "report") {
    fmt::print(stderr, "usage: calibrate_closures fit|report DATA_FOLDER\n");
    return 2;
  }
  (task == "fit" ? fit : report)(read_references(argv[2]));
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
