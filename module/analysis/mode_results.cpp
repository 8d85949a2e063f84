#include "analysis/mode_results.hpp"

#include <algorithm>
#include <functional>

#include "pulsation/adiabatic_modes.hpp"
#include "scheme/shells.hpp"
#include "scheme/term_value.hpp"

namespace twocol {
namespace {

using Complex = std::complex<double>;
using Profile = std::vector<Complex>;
template <Column>
using WaveStressIn = equations::WaveStress;
template <Column>
using EddyPressureIn = equations::EddyPressureStress;
template <Column>
using EddyViscosityIn = equations::TurbulentViscousStress;

std::vector<double> sum_of(std::vector<double> a, const std::vector<double>& b) {
  std::ranges::transform(a, b, a.begin(), std::plus());
  return a;
}

/// One mode's perturbations as the gas feels them, whatever the grid does.
class Perturbations {
 public:
  Perturbations(const Model& model, const LinearMode& mode)
      : constants_(model.problem.constants), state_(model.state), mode_(mode) {
    rest_.evaluate(model.problem, {}, state_);
    TimeDerivative time;
    rest_.conserved(time.reference);
    std::array<std::vector<Conserved>, 2> stored;
    for (const int part : {0, 1}) {
      parts_[part].perturb(model.problem, time, state_, mode.change[part],
                           std::vector<Conserved>(state_.size()));
      parts_[part].conserved(stored[part]);
    }
    // Once more, with references that make each time derivative sigma times the change.
    const double rate = mode.sigma.imag();
    time.rate.fill(rate);
    for (std::size_t i = 0; i < state_.size(); ++i) {
      for (int k = 0; k < conserved_count; ++k) {
        const Complex reference =
            Complex(stored[0][i][k], stored[1][i][k]) * (1.0 - mode.sigma / rate);
        stored[0][i][k] = reference.real();
        stored[1][i][k] = reference.imag();
      }
    }
    for (const int part : {0, 1}) {
      parts_[part].perturb(model.problem, time, state_, mode.change[part], stored[part]);
    }
  }

  /// The Lagrangian change of a term's mean over the sphere.
  template <template <Column> class Term>
  [[nodiscard]] Profile of(Location location) const {
    const int first = location == Location::cell ? 1 : 0;
    const auto depth = [&](const BlockVector& zones, int i) {
      return (zones[i][unknown::mass_above] + zones[i - first][unknown::mass_above]) / 2;
    };
    Profile changes(state_.size());
    for (int i = first; i < rest_.zones(); ++i) {
      const int below = std::max(i - 1, first);
      const int above = std::min(i + 1, rest_.zones() - 1);
      const double gradient = (mean<Term>(rest_, above) - mean<Term>(rest_, below)) /
                              (depth(state_, above) - depth(state_, below));
      changes[i] = Complex(mean<Term>(parts_[0], i), mean<Term>(parts_[1], i)) -
                   gradient * Complex(depth(mode_.change[0], i), depth(mode_.change[1], i));
    }
    return changes;
  }

  /// That change over the term itself, on the faces.
  template <template <Column> class Term>
  [[nodiscard]] Profile relative() const {
    const Profile cells = of<Term>(Location::cell);
    Profile faces(cells.size());
    for (int i = 0; i < rest_.zones(); ++i) {
      for (const int cell : {std::max(i, 1), std::min(i + 1, rest_.zones() - 1)}) {
        faces[i] += cells[cell] / (2 * mean<Term>(rest_, cell));
      }
    }
    return faces;
  }

  /// The growth that a stress gives in the cells below each face. Its force is its difference times
  /// r to this power. The mean equation of motion, times the displacement's conjugate, gives
  /// Im(sigma^2) sum m |xi|^2 = sum Im(stress conj(strain)).
  template <template <Column> class Term>
  [[nodiscard]] std::vector<double> work(double factor, int power) const {
    const std::vector<double> masses = face_masses(state_);
    double energy = 0;
    for (std::size_t i = 0; i < masses.size(); ++i) {
      energy += masses[i] * std::norm(mode_.displacement[i] * mode_.sigma.imag()) / 2;
    }
    const auto lever = [&](std::size_t i) {
      return factor * std::pow(state_[i][unknown::radius], power) * mode_.displacement[i];
    };
    const Profile stress = of<Term>(Location::cell);
    std::vector<double> sum(state_.size());
    for (std::size_t i = 1; i < sum.size(); ++i) {
      sum[i] = sum[i - 1] +
               constants::pi * (stress[i] * std::conj(lever(i) - lever(i - 1))).imag() / energy;
    }
    return sum;
  }

 private:
  template <template <Column> class Term>
  [[nodiscard]] double mean(const Assembler& terms, int i) const {
    return constants_.fraction[up] * term_value<Term<up>>(terms, i) +
           constants_.fraction[down] * term_value<Term<down>>(terms, i);
  }

  const Coefficients& constants_;
  const State& state_;
  const LinearMode& mode_;
  Assembler rest_;
  std::array<Assembler, 2> parts_;
};

/// Appends to the quantity of this name, so that modes follow one another.
void append(Results& results, Location location, const std::string& name, const char* units,
            const std::string& long_name, const std::vector<double>& values) {
  auto found =
      std::find_if(results.begin(), results.end(), [&](auto& q) { return q.name == name; });
  if (found == results.end()) found = results.insert(found, {name, units, long_name, location, {}});
  found->values.insert(found->values.end(), values.begin(), values.end());
}

void append_profile(Results& results, const std::string& name, const std::string& long_name,
                    const Profile& profile, double scale = 1) {
  std::vector<double> real;
  std::vector<double> imaginary;
  for (const Complex value : profile) {
    real.push_back(value.real() / scale);
    imaginary.push_back(value.imag() / scale);
  }
  append(results, Location::mode_face, name + "_real", "1", long_name + ", real part", real);
  append(results, Location::mode_face, name + "_imag", "1", long_name + ", imaginary part",
         imaginary);
}

void append_mode(Results& results, const Model& model, const LinearMode& mode) {
  using namespace equations;  // NOLINT(google-build-using-namespace)
  const auto number = [&](const char* name, const char* units, const char* long_name,
                          double value) {
    append(results, Location::mode, name, units, long_name, {value});
  };
  number("mode_period", "s", "period of the mode", mode.period());
  number("mode_growth", "1", "relative gain of kinetic energy in a period", mode.growth());
  number("mode_adiabatic_period", "s", "adiabatic period of the mean structure",
         mode.adiabatic_period);
  number("mode_base_shift", "1", "estimated share by which the rigid base shortens the period",
         mode.base_shift);
  number("mode_likeness", "1", "overlap of the displacement with the adiabatic one", mode.likeness);

  const Perturbations change(model, mode);
  const Coefficients& constants = model.problem.constants;
  Profile stretch = mode.displacement;
  for (std::size_t i = 0; i < stretch.size(); ++i) stretch[i] /= model.state[i][unknown::radius];
  append_profile(results, "mode_radius", "relative displacement of the gas", stretch);
  append_profile(results, "mode_density", "relative change of the mean density",
                 change.relative<Density>());
  append_profile(results, "mode_temperature", "relative change of the mean temperature",
                 change.relative<Temperature>());
  append_profile(results, "mode_luminosity",
                 "change of the radiative luminosity over that of the base",
                 change.of<Luminosity>(Location::face), constants.base.luminosity);

  std::vector<double> total(model.state.size());
  const auto work = [&](const char* name, const std::string& cause,
                        const std::vector<double>& sum) {
    append(results, Location::mode_face, name, "1", "growth from " + cause + " below the face",
           sum);
    std::transform(sum.begin(), sum.end(), total.begin(), total.begin(), std::plus());
  };
  work("mode_work_gas", "gas pressure", change.work<GasPressure>(4 * pi, 2));
  work("mode_work_radiation", "radiation pressure",
       change.work<Radiation>(4 * pi * constants.eddington_factor, 2));
  work("mode_work_turbulent", "turbulent pressure",
       sum_of(change.work<MomentumFlow>(1, 0), change.work<EddyPressureIn>(1, -1)));
  work("mode_work_viscous", "artificial viscosity",
       sum_of(sum_of(change.work<RadialStress>(1, -1), change.work<WaveStressIn>(1, -1)),
              change.work<EddyViscosityIn>(1, -1)));
  append(results, Location::mode_face, "mode_work", "1", "growth from all causes below the face",
         total);
}

}  // namespace

Results mode_results(const Model& model, const std::vector<LinearMode>& modes) {
  Results results;
  for (const LinearMode& mode : modes) append_mode(results, model, mode);
  return results;
}

Quantity growth_error_result(std::vector<double> errors) {
  return {"mode_growth_error", "1", "estimated error of the growth, from the grid", Location::mode,
          std::move(errors)};
}

}  // namespace twocol
