#include "physics/blended_opacity.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <mutex>
#include <numbers>
#include <utility>

#include "numerics/bicubic.hpp"
#include "physics/opacity_composition.hpp"

namespace twocol {
namespace {

using std::numbers::ln10;
using std::numbers::log10e;

// How far, in dex, the slopes at the edges of the data carry on.
constexpr double temperature_reach = 0.1;
constexpr double r_reach = 1.0;

double log_temperature_of(const Conditions& cell) { return log10e * cell.ln_temperature; }
double log_r_of(const Conditions& cell) {
  return log10e * (cell.ln_density - 3 * cell.ln_temperature) + 18;
}

/// A source, and the share of log kappa that it supplies at each log T.
struct Part {
  OpacitySource source;
  std::function<double(double)> share;
};

/// Sorts, and drops any knot so near to the one before that noise between them would ring.
std::vector<double> distinct(std::vector<double> knots) {
  std::sort(knots.begin(), knots.end());
  knots.erase(
      std::unique(knots.begin(), knots.end(), [](double a, double b) { return b - a < 1e-4; }),
      knots.end());
  return knots;
}

std::vector<double> temperature_knots(const std::vector<Part>& parts) {
  std::vector<double> knots;
  for (const Part& part : parts) {
    for (const double knot : part.source.log_temperature) {
      if (part.share(knot) > 0) knots.push_back(knot);
    }
  }
  return distinct(std::move(knots));
}

std::vector<double> r_knots(const std::vector<Part>& parts) {
  std::vector<double> knots;
  for (const Part& part : parts) {
    knots.insert(knots.end(), part.source.log_r.begin(), part.source.log_r.end());
  }
  return distinct(std::move(knots));
}

/// Splines are linear in their data. So the spline for any composition is a weighted sum of those
/// of single tables, and the short cut for the usual composition changes nothing but rounding.
class BlendedOpacity final : public Opacity {
 public:
  BlendedOpacity(std::vector<Part> parts, Composition usual, std::string description)
      : temperature_knots_(temperature_knots(parts)),
        r_knots_(r_knots(parts)),
        temperature_axis_(temperature_knots_, temperature_reach),
        r_axis_(r_knots_, r_reach),
        usual_(usual),
        description_(std::move(description)) {
    Eigen::MatrixXd sum = zeros();
    for (Part& part : parts) {
      CompositionGrid grid(part.source.compositions);
      const auto recipe = grid.recipe(usual);
      sum += resampled(part, recipe.shares());
      std::vector<LazySpline> splines(part.source.compositions.size());
      layers_.push_back({std::move(part), std::move(grid), std::move(splines)});
    }
    usual_spline_ = BicubicSpline(temperature_axis_, r_axis_, sum);
  }

  void evaluate(std::span<const Conditions> cells, std::span<OpacityState> states) const override {
    assert(cells.size() == states.size());
    // Two short loops overlap better in the processor than one long one.
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Conditions& cell = cells[i];
      const auto in_temperature = temperature_axis_.locate(log_temperature_of(cell));
      const auto in_r = r_axis_.locate(log_r_of(cell));
      const auto log_kappa = cell.composition == usual_
                                 ? usual_spline_.at(in_temperature, in_r)
                                 : mixed(cell.composition, in_temperature, in_r);
      states[i].rosseland = {ln10 * log_kappa.value, log_kappa.d_y,
                             log_kappa.d_x - 3 * log_kappa.d_y};
    }
    for (OpacityState& state : states) {
      const Response ln_kappa = state.rosseland;
      const double kappa = std::exp(ln_kappa.value);
      const Response mean{kappa, kappa * ln_kappa.d_ln_density, kappa * ln_kappa.d_ln_temperature};
      state = {mean, mean};
    }
  }

  [[nodiscard]] bool covers(const Conditions& cell) const override {
    const double log_temperature = log_temperature_of(cell);
    const double log_r = log_r_of(cell);
    if (!std::isfinite(log_r)) return false;
    for (const Layer& layer : layers_) {
      if (layer.part.share(log_temperature) == 0) continue;
      const auto recipe = layer.grid.recipe(cell.composition);
      if (!recipe.inside) return false;
      for (const auto& share : recipe.shares()) {
        if (!layer.part.source.covers(share.node, cell.composition, log_temperature, log_r))
          return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::string description() const override { return description_; }

 private:
  struct LazySpline {
    std::once_flag built;
    BicubicSpline spline;
  };

  struct Layer {
    Part part;
    CompositionGrid grid;
    mutable std::vector<LazySpline> splines;  // one for each composition
  };

  [[nodiscard]] Eigen::MatrixXd zeros() const {
    return Eigen::MatrixXd::Zero(std::ssize(temperature_knots_), std::ssize(r_knots_));
  }

  /// What a weighted sum of a part's tables adds to log kappa on the common grid.
  [[nodiscard]] Eigen::MatrixXd resampled(const Part& part,
                                          std::span<const CompositionGrid::Share> shares) const {
    using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    const OpacitySource& source = part.source;
    Rows sum = Rows::Zero(std::ssize(source.log_temperature), std::ssize(source.log_r));
    for (const auto& share : shares) {
      const std::vector<double> table = source.table(share.node);
      sum += share.weight * Eigen::Map<const Rows>(table.data(), sum.rows(), sum.cols());
    }
    const BicubicAxis own_temperature(source.log_temperature, temperature_reach);
    const BicubicAxis own_r(source.log_r, r_reach);
    const BicubicSpline spline(own_temperature, own_r, sum);

    Eigen::MatrixXd result = zeros();
    for (Eigen::Index i = 0; i < result.rows(); ++i) {
      const double log_temperature = temperature_knots_[static_cast<std::size_t>(i)];
      const double share = part.share(log_temperature);
      const auto row = own_temperature.locate(log_temperature);
      for (Eigen::Index j = 0; j < result.cols(); ++j) {
        result(i, j) =
            share * spline.at(row, own_r.locate(r_knots_[static_cast<std::size_t>(j)])).value;
      }
    }
    return result;
  }

  [[nodiscard]] BicubicSpline::Point mixed(Composition composition,
                                           const BicubicAxis::Stencil& in_temperature,
                                           const BicubicAxis::Stencil& in_r) const {
    Eigen::Matrix4d sum = Eigen::Matrix4d::Zero();
    for (const Layer& layer : layers_) {
      const auto recipe = layer.grid.recipe(composition);
      for (const auto& share : recipe.shares()) {
        LazySpline& lazy = layer.splines[share.node];
        std::call_once(lazy.built, [&] {
          const CompositionGrid::Share alone{share.node, 1};
          lazy.spline =
              BicubicSpline(temperature_axis_, r_axis_, resampled(layer.part, {&alone, 1}));
        });
        sum += share.weight * lazy.spline.patch(in_temperature, in_r);
      }
    }
    return BicubicSpline::within(sum, in_temperature, in_r);
  }

  std::vector<double> temperature_knots_;
  std::vector<double> r_knots_;
  BicubicAxis temperature_axis_;
  BicubicAxis r_axis_;
  std::vector<Layer> layers_;
  Composition usual_;
  BicubicSpline usual_spline_;
  std::string description_;
};

}  // namespace

std::shared_ptr<const Opacity> spline_opacity(OpacitySource source, Composition usual,
                                              std::string description) {
  std::vector<Part> parts;
  parts.push_back({std::move(source), [](double) { return 1.0; }});
  return std::make_shared<BlendedOpacity>(std::move(parts), usual, std::move(description));
}

std::shared_ptr<const Opacity> blended_opacity(OpacitySource cool, OpacitySource hot,
                                               BlendWindow window, Composition usual,
                                               std::string description) {
  const auto hot_share = [window](double log_temperature) {
    const double t =
        std::clamp((log_temperature - window.begin) / (window.end - window.begin), 0.0, 1.0);
    return t * t * (3 - 2 * t);
  };
  std::vector<Part> parts;
  parts.push_back({std::move(cool), [hot_share](double log_t) { return 1 - hot_share(log_t); }});
  parts.push_back({std::move(hot), hot_share});
  return std::make_shared<BlendedOpacity>(std::move(parts), usual, std::move(description));
}

}  // namespace twocol
