#include "io/models/gyre_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/replace_file.hpp"
#include "physics/gas_with_radiation.hpp"

namespace twocol {
namespace {

/// The means over the two columns that are not among the results, in each cell.
struct CellDerivatives {
  std::vector<double> expansion;       // delta
  std::vector<double> by_temperature;  // dln(kappa)/dln(T)
  std::vector<double> by_density;      // dln(kappa)/dln(rho)
};

CellDerivatives derivatives_of(const Model& model) {
  const Problem& problem = model.problem;
  const std::vector<double> zeros(model.state.size() - 1);
  CellDerivatives mean{zeros, zeros, zeros};
  for (std::size_t k = 0; k < zeros.size(); ++k) {
    for (const Column c : {up, down}) {
      const double share = problem.constants.fraction[c];
      const Conditions cell = problem.conditions_of(model.state, k + 1, c);
      const Response opacity = problem.microphysics.opacity->at(cell).rosseland;
      mean.expansion[k] +=
          share * with_radiation(problem.microphysics.gas->at(cell), cell).expansion;
      mean.by_temperature[k] += share * opacity.d_ln_temperature / opacity.value;
      mean.by_density[k] += share * opacity.d_ln_density / opacity.value;
    }
  }
  return mean;
}

/// Values on a face from the two nearest cells.
class Face {
 public:
  Face(const std::vector<double>& cell_radius, std::size_t face, double radius)
      : upper_(std::clamp<std::size_t>(face, 1, cell_radius.size() - 1)),
        distance_(cell_radius[upper_] - cell_radius[upper_ - 1]),
        fraction_((radius - cell_radius[upper_ - 1]) / distance_) {}

  /// dln(f)/dr
  [[nodiscard]] double slope(const std::vector<double>& cells) const {
    return std::log(cells[upper_] / cells[upper_ - 1]) / distance_;
  }
  [[nodiscard]] double logarithmic(const std::vector<double>& cells) const {
    return cells[upper_ - 1] * std::pow(cells[upper_] / cells[upper_ - 1], fraction_);
  }
  [[nodiscard]] double linear(const std::vector<double>& cells) const {
    return std::lerp(cells[upper_ - 1], cells[upper_], std::clamp(fraction_, 0.0, 1.0));
  }

 private:
  std::size_t upper_;
  double distance_;
  double fraction_;
};

}  // namespace

void write_gyre(const std::filesystem::path& path, const Model& model, const Results& results) {
  const auto result = [&](const char* name) -> const std::vector<double>& {
    return find_result(results, name).values;
  };
  const std::vector<double>& radius = result("radius");
  const std::vector<double>& luminosity = result("total_luminosity");
  const std::vector<double>& pressure = result("pressure");
  const std::vector<double>& temperature = result("temperature");
  const std::vector<double>& density = result("density");
  const CellDerivatives derivatives = derivatives_of(model);

  PointModel star{model.problem.constants.total_mass, result("photosphere_radius").front(),
                  luminosity.back()};
  for (std::size_t i = 0; i < radius.size(); ++i) {
    const Face face(result("cell_radius"), i, radius[i]);
    StarPoint point{.radius = radius[i],
                    .mass = result("enclosed_mass")[i],
                    .density = face.logarithmic(density),
                    .temperature = face.logarithmic(temperature),
                    .luminosity = luminosity[i],
                    .pressure = face.logarithmic(pressure),
                    .gamma1 = face.linear(result("gamma1")),
                    .nabla_ad = face.linear(result("nabla_ad")),
                    .expansion = face.linear(derivatives.expansion),
                    .opacity = face.logarithmic(result("opacity")),
                    .opacity_by_temperature = face.linear(derivatives.by_temperature),
                    .opacity_by_density = face.linear(derivatives.by_density)};
    point.nabla = result("radiative_luminosity")[i] / point.conductance();
    point.buoyancy = point.gravity() * (face.slope(pressure) / point.gamma1 - face.slope(density));
    star.points.push_back(point);
  }
  write_gyre(path, star);
}

void write_gyre(const std::filesystem::path& path, const PointModel& star) {
  std::string text = fmt::format("{:6} {:25.16E} {:25.16E} {:25.16E} {:6}\n", star.points.size(),
                                 star.mass, star.radius, star.luminosity, 101);
  int number = 0;
  for (const StarPoint& at : star.points) {
    text += fmt::format("{:6}", ++number);
    for (const double value :
         {at.radius, at.mass, at.luminosity, at.pressure, at.temperature, at.density, at.nabla,
          at.buoyancy, at.gamma1, at.nabla_ad, at.expansion, at.opacity,
          at.opacity * at.opacity_by_temperature, at.opacity * at.opacity_by_density, at.burning,
          at.burning_by_temperature, at.burning_by_density, at.rotation}) {
      text += fmt::format(" {:25.16E}", value);
    }
    text += '\n';
  }
  replace_file(path, text);
}

}  // namespace twocol
