// The host's gas and opacity for the library, and the library's for a host.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "boundary.hpp"
#include "physics/gas_with_radiation.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

/// A quantity's three arrays in a twocol_matter.
struct Arrays {
  const char* name;
  double* twocol_matter::*value;
  double* twocol_matter::*by_density;
  double* twocol_matter::*by_temperature;
};

using M = twocol_matter;
constexpr Arrays pressure{"pressure", &M::pressure, &M::dlnp_dlnrho, &M::dlnp_dlnt};
constexpr Arrays energy{"energy", &M::energy, &M::dlne_dlnrho, &M::dlne_dlnt};
constexpr Arrays rosseland{"opacity", &M::opacity, &M::dlnkappa_dlnrho, &M::dlnkappa_dlnt};
constexpr Arrays planck{"planck_opacity", &M::planck_opacity, &M::dlnplanck_dlnrho,
                        &M::dlnplanck_dlnt};

std::string describe(const Conditions& cell) {
  return fmt::format("density {:.6g} g/cm^3, temperature {:.6g} K, x = {:.4g}, z = {:.4g}",
                     cell.density, cell.temperature, cell.composition.x, cell.composition.z);
}

/// Adds black-body radiation, or takes it away if `sign` is -1.
void add_radiation(GasState& gas, const Conditions& cell, double sign) {
  const double per_volume = sign * radiation_density(cell.temperature);
  const double per_mass = per_volume / cell.density;
  gas.pressure.value += per_volume / 3;
  gas.pressure.d_ln_temperature += 4 * per_volume / 3;
  gas.energy.value += per_mass;
  gas.energy.d_ln_density -= per_mass;
  gas.energy.d_ln_temperature += 4 * per_mass;
  gas.entropy += 4 * per_mass / (3 * cell.temperature);
}

struct Callback {
  const char* subject;
  twocol_matter_callback function;
  void* user_data;
};

/// One call of the host's routine. It gets every array, so one routine may serve both purposes.
class Batch {
 public:
  /// `first` is the quantity by which to tell how far a failed call came.
  Batch(const Callback& callback, std::span<const Conditions> cells, const Arrays& first)
      : subject_(callback.subject), cells_(cells), storage_(array_count * cells.size()) {
    if (cells.empty()) return;
    double* next = storage_.data();
    const auto take = [&] { return std::exchange(next, next + cells.size()); };
    const std::array<double*, 4> inputs = {take(), take(), take(), take()};
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Conditions& cell = cells[i];
      if (!std::isfinite(cell.ln_density + cell.ln_temperature)) refuse(i, "cannot be asked");
      inputs[0][i] = cell.density;
      inputs[1][i] = cell.temperature;
      inputs[2][i] = cell.composition.x;
      inputs[3][i] = cell.composition.z;
    }
    arrays_.size = sizeof arrays_;
    arrays_.count = cells.size();
    arrays_.density = inputs[0];
    arrays_.temperature = inputs[1];
    arrays_.x = inputs[2];
    arrays_.z = inputs[3];
    arrays_.entropy = take();
    for (const Arrays& quantity : {pressure, energy, rosseland, planck}) {
      arrays_.*quantity.value = take();
      arrays_.*quantity.by_density = take();
      arrays_.*quantity.by_temperature = take();
    }
    const twocol_matter lent = arrays_;
    const int code = callback.function(&lent, callback.user_data);
    if (code != 0) fail(code, arrays_.*first.value);
  }

  [[nodiscard]] const twocol_matter& arrays() const { return arrays_; }

  [[nodiscard]] Response response(const Arrays& quantity, std::size_t i) const {
    const double value = (arrays_.*quantity.value)[i];
    const Response result{value, value * (arrays_.*quantity.by_density)[i],
                          value * (arrays_.*quantity.by_temperature)[i]};
    if (!(value > 0 && std::isfinite(value))) {
      refuse(i, fmt::format("gives {} = {}", quantity.name, value));
    }
    if (!std::isfinite(result.d_ln_density + result.d_ln_temperature)) {
      refuse(i, fmt::format("gives a derivative of {} that is not finite", quantity.name));
    }
    return result;
  }

  [[noreturn]] void refuse(std::size_t i, std::string_view what) const {
    throw OutOfRangeError(
        fmt::format("the host's {} {} at {}", subject_, what, describe(cells_[i])));
  }

 private:
  static constexpr std::size_t array_count = 17;

  [[noreturn]] void fail(int code, const double* values) const {
    const std::size_t count = cells_.size();
    const std::size_t unfilled =
        std::find_if(values, values + count, [](double value) { return !(value > 0); }) - values;
    const std::string message = fmt::format(
        "the host's {} returned code {}; of {} cells, the first{} has {}", subject_, code, count,
        unfilled < count ? " without a value" : "", describe(cells_[unfilled % count]));
    if (code > 0) throw OutOfRangeError(message);
    throw CallbackError(message);
  }

  const char* subject_;
  std::span<const Conditions> cells_;
  std::vector<double> storage_;
  twocol_matter arrays_{};
};

class HostGas final : public Gas {
 public:
  HostGas(Callback callback, bool includes_radiation, bool with_slopes)
      : callback_(callback), includes_radiation_(includes_radiation), with_slopes_(with_slopes) {}

  void evaluate(std::span<const Conditions> cells, std::span<GasState> states) const override {
    ask(cells, states);
    if (!with_slopes_) return;
    difference(cells, states, 1, 0, &Response::d_ln_density);
    difference(cells, states, 0, 1, &Response::d_ln_temperature);
  }

  [[nodiscard]] bool covers(const Conditions& /*cell*/) const override { return true; }
  [[nodiscard]] std::string description() const override { return "the host's gas law"; }
  [[nodiscard]] bool calls_host() const override { return true; }

 private:
  void ask(std::span<const Conditions> cells, std::span<GasState> states) const {
    const Batch batch(callback_, cells, pressure);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      GasState& gas = states[i] = {};
      gas.pressure = batch.response(pressure, i);
      gas.energy = batch.response(energy, i);
      gas.entropy = batch.arrays().entropy[i];
      if (!std::isfinite(gas.entropy)) batch.refuse(i, "gives an entropy that is not finite");
      if (includes_radiation_) add_radiation(gas, cells[i], -1);
      const Response& p = gas.pressure;
      if (!(p.value > 0 && gas.energy.value > 0)) {
        batch.refuse(i, "gives less pressure or energy than radiation alone has");
      }
      if (!(p.d_ln_density > 0)) batch.refuse(i, "gives a dlnp_dlnrho that is not positive");
      if (!(gas.energy.d_ln_temperature > 0)) {
        batch.refuse(i, "gives the gas a heat capacity (dlne_dlnt) that is not positive");
      }
      const double gamma3_less_1 =
          p.d_ln_temperature / (cells[i].density * gas.energy.d_ln_temperature);
      gas.gamma1.value = (p.d_ln_density + gamma3_less_1 * p.d_ln_temperature) / p.value;
      gas.nabla_ad.value = gamma3_less_1 / gas.gamma1.value;
    }
  }

  /// The slopes of gamma1 and nabla_ad are second derivatives, which hosts do not give.
  void difference(std::span<const Conditions> cells, std::span<GasState> states, int in_density,
                  int in_temperature, double Response::*slope) const {
    constexpr double step = 1e-6;
    std::vector<Conditions> moved;
    moved.reserve(cells.size());
    for (const Conditions& cell : cells) {
      moved.push_back(conditions(cell.density * (1 + step * in_density),
                                 cell.temperature * (1 + step * in_temperature), cell.composition));
    }
    std::vector<GasState> there(cells.size());
    ask(moved, there);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      states[i].gamma1.*slope = (there[i].gamma1.value - states[i].gamma1.value) / step;
      states[i].nabla_ad.*slope = (there[i].nabla_ad.value - states[i].nabla_ad.value) / step;
    }
  }

  Callback callback_;
  bool includes_radiation_;
  bool with_slopes_;
};

class HostOpacity final : public Opacity {
 public:
  explicit HostOpacity(Callback callback) : callback_(callback) {}

  void evaluate(std::span<const Conditions> cells, std::span<OpacityState> states) const override {
    const Batch batch(callback_, cells, rosseland);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      states[i].rosseland = batch.response(rosseland, i);
      const bool has_planck = batch.arrays().planck_opacity[i] != 0;
      states[i].planck = has_planck ? batch.response(planck, i) : states[i].rosseland;
    }
  }

  [[nodiscard]] bool covers(const Conditions& /*cell*/) const override { return true; }
  [[nodiscard]] std::string description() const override { return "the host's opacity"; }
  [[nodiscard]] bool calls_host() const override { return true; }

 private:
  Callback callback_;
};

std::vector<Conditions> checked_conditions(const twocol_matter& cells, Composition usual) {
  constexpr std::size_t implausible = 1'000'000'000;
  if (cells.count > implausible) throw InputError(fmt::format("count cannot be {}", cells.count));
  require(cells.density, "density");
  require(cells.temperature, "temperature");
  std::vector<Conditions> all(cells.count);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Composition mix{cells.x ? cells.x[i] : usual.x, cells.z ? cells.z[i] : usual.z};
    all[i] = conditions(cells.density[i], cells.temperature[i], mix);
    if (!(std::isfinite(all[i].ln_density + all[i].ln_temperature) && mix.x >= 0 && mix.z >= 0 &&
          mix.x + mix.z <= 1 + 1e-12)) {
      throw InputError(fmt::format("cell {} cannot have {}", i, describe(all[i])));
    }
  }
  return all;
}

bool wants(const twocol_matter& cells, const Arrays& quantity) {
  return cells.*quantity.value || cells.*quantity.by_density || cells.*quantity.by_temperature;
}

void put(const twocol_matter& cells, const Arrays& quantity, std::size_t i, const Response& f) {
  if (double* out = cells.*quantity.value) out[i] = f.value;
  if (double* out = cells.*quantity.by_density) out[i] = f.d_ln_density / f.value;
  if (double* out = cells.*quantity.by_temperature) out[i] = f.d_ln_temperature / f.value;
}

void put_thermodynamics(const twocol_matter& cells, std::size_t i, const GasState& gas,
                        const Conditions& cell) {
  const GasWithRadiation matter = with_radiation(gas, cell);
  if (cells.heat_capacity) cells.heat_capacity[i] = matter.heat_capacity;
  if (cells.nabla_ad) cells.nabla_ad[i] = matter.nabla_ad;
  if (cells.gamma1) cells.gamma1[i] = matter.gamma1;
  if (cells.mu) {
    cells.mu[i] = cell.density * constants::boltzmann * cell.temperature /
                  (constants::atomic_mass * gas.pressure.value);
  }
}

}  // namespace

int twocol_set_gas_callback(twocol_envelope* envelope, twocol_matter_callback callback,
                            int includes_radiation, void* user_data) {
  return guarded(envelope, [&] {
    require_no_trial(*envelope);
    const auto gas = [&](bool with_slopes) {
      return callback ? std::make_shared<HostGas>(Callback{"gas", callback, user_data},
                                                  includes_radiation != 0, with_slopes)
                      : nullptr;
    };
    envelope->matter.set_host_gas(gas(false), gas(true));
    envelope->settings_changed = true;
  });
}

int twocol_set_opacity_callback(twocol_envelope* envelope, twocol_matter_callback callback,
                                void* user_data) {
  return guarded(envelope, [&] {
    require_no_trial(*envelope);
    envelope->matter.set_host_opacity(
        callback ? std::make_shared<HostOpacity>(Callback{"opacity", callback, user_data})
                 : nullptr);
    envelope->settings_changed = true;
  });
}

int twocol_evaluate_matter(twocol_envelope* envelope, const twocol_matter* given) {
  return guarded(envelope, [&] {
    const twocol_matter cells = require_input(given, "cells");
    if (cells.count == 0) return;
    const Parameters& parameters = envelope->parameters;
    const Microphysics matter = microphysics_for(*envelope, parameters);
    const std::vector<Conditions> all = checked_conditions(cells, {parameters.x, parameters.z});

    const bool wants_gas = wants(cells, pressure) || wants(cells, energy) || cells.entropy ||
                           cells.heat_capacity || cells.nabla_ad || cells.gamma1 || cells.mu;
    const bool wants_opacity = wants(cells, rosseland) || wants(cells, planck);
    std::vector<GasState> gas(wants_gas ? all.size() : 0);
    std::vector<OpacityState> opacity(wants_opacity ? all.size() : 0);
    if (wants_gas) matter.gas->evaluate(all, gas);
    if (wants_opacity) matter.opacity->evaluate(all, opacity);

    for (std::size_t i = 0; i < gas.size(); ++i) {
      put_thermodynamics(cells, i, gas[i], all[i]);
      add_radiation(gas[i], all[i], 1);
      put(cells, pressure, i, gas[i].pressure);
      put(cells, energy, i, gas[i].energy);
      if (cells.entropy) cells.entropy[i] = gas[i].entropy;
    }
    for (std::size_t i = 0; i < opacity.size(); ++i) {
      put(cells, rosseland, i, opacity[i].rosseland);
      put(cells, planck, i, opacity[i].planck);
    }
  });
}
