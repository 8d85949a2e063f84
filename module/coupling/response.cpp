#include "coupling/response.hpp"

#include <numeric>

#include "numerics/error.hpp"
#include "scheme/shells.hpp"
#include "scheme/transport.hpp"
#include "solver/setup/scales.hpp"

namespace twocol {
namespace {

/// The mean pressure and temperature at the base, and their derivatives by its unknowns.
class BaseState {
 public:
  explicit BaseState(const Model& model)
      : temperature(column_mean(model.problem.constants, model.state[0], unknown::temperature)) {
    const Coefficients& constants = model.problem.constants;
    const Block& base = model.state.front();
    for (const Column c : {up, down}) {
      const double share = constants.fraction[c];
      const Response gas =
          model.problem.microphysics.gas->at(model.problem.conditions_of(model.state, 0, c))
              .pressure;
      const double radiation = constants.eddington_factor * base[unknown::radiation + c];
      pressure += share * (gas.value + radiation);
      d_pressure_[unknown::density + c] = share * gas.d_ln_density;
      d_pressure_[unknown::temperature + c] = share * gas.d_ln_temperature;
      d_pressure_[unknown::radiation + c] = share * radiation;
      d_temperature_[unknown::temperature + c] = share * base[unknown::temperature + c];
    }
  }

  [[nodiscard]] Sensitivity along(const Block& change) const {
    const auto dot = [&](const Block& slope) {
      return std::inner_product(slope.begin(), slope.end(), change.begin(), 0.0);
    };
    return {.ln_pressure = dot(d_pressure_) / pressure,
            .ln_temperature = dot(d_temperature_) / temperature};
  }

  double pressure = 0;
  double temperature;

 private:
  Block d_pressure_{};
  Block d_temperature_{};
};

double energy_of(const Assembler& terms, const Coefficients& constants) {
  std::vector<Conserved> zones;
  terms.conserved(zones);
  return total_energy(constants, zones);
}

/// One back-substitution for each of the base's values. On an open base the scales follow L and
/// Teff, which takes two more.
void add_stationary(const Envelope& envelope, const BaseState& base_state, BaseResponse& response) {
  const Model& model = envelope.model();
  const Coefficients& constants = model.problem.constants;
  Newton newton;
  if (!newton.factorise(model.problem, {}, model.state)) {
    throw ConvergenceError("the stationary equations are singular, so the base has no derivatives");
  }
  newton.assembler().evaluate(model.problem, {}, model.state, CellMatter::as_last);
  response.heat_content = energy_of(newton.assembler(), constants);

  const auto with_scales = [&](double ln_luminosity, double ln_teff) {
    return constants.open_base
               ? shift_with_scales(newton, envelope.parameters(), model, ln_luminosity, ln_teff)
               : BlockVector(model.state.size());
  };
  const BlockVector by_teff = with_scales(0, 1);
  const double feedback = ln_teff_shift(model, by_teff);
  const std::vector<Conserved> no_reference(model.state.size());

  const auto sensitivity = [&](std::initializer_list<int> rows, double value,
                               double ln_luminosity) {
    BlockVector change(model.state.size());
    for (const int row : rows) change[0][row] = value;
    newton.back_substitute(change);
    if (ln_luminosity != 0) add_multiple(change, 1, with_scales(ln_luminosity, 0));
    const double ln_teff = (ln_luminosity / 4 + ln_teff_shift(model, change)) / (1 - feedback);
    add_multiple(change, ln_teff, by_teff);

    Sensitivity all = base_state.along(change[0]);
    all.ln_teff = ln_teff;
    all.ln_photosphere_radius = ln_luminosity / 2 - 2 * ln_teff;
    newton.assembler().perturb(model.problem, {}, model.state, change, no_reference,
                               CellMatter::as_last);
    all.heat_content = energy_of(newton.assembler(), constants);
    return all;
  };
  const Base& base = constants.base;
  response.by_ln_radius = sensitivity({equation::grid}, base.radius, 0);
  response.by_ln_luminosity =
      sensitivity({equation::energy + up, equation::energy + down}, base.luminosity, 1);
  response.by_ln_mass =
      sensitivity({equation::integrated_mass}, base.mass_above - constants.total_mass, 0);
}

/// A pulsating host asks in every iteration, and the last step has left the sum's terms at hand.
double energy_in_motion(const Envelope& envelope) {
  const auto& [problem, state] = envelope.model();
  const std::vector<Conserved>& zones = envelope.history().value;
  if (!zones.empty()) return total_energy(problem.constants, zones);
  Assembler terms;
  terms.evaluate(problem, {}, state);
  return energy_of(terms, problem.constants);
}

}  // namespace

BaseResponse base_response(const Envelope& envelope) {
  const BaseState base(envelope.model());
  BaseResponse response{base.pressure, base.temperature};
  if (envelope.stationary()) {
    add_stationary(envelope, base, response);
    return response;
  }
  response.heat_content = energy_in_motion(envelope);
  const BaseDerivatives& by = envelope.state().trajectory.base_derivatives;
  response.by_ln_radius = base.along(by.by_ln_radius);
  response.by_velocity = base.along(by.by_velocity);
  response.by_ln_luminosity = base.along(by.by_ln_luminosity);
  return response;
}

}  // namespace twocol
