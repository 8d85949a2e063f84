// The calls that make a new state: load, relax and advance.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <utility>

#include "boundary.hpp"
#include "io/gyre_file.hpp"
#include "io/host_arrays.hpp"
#include "numerics/error.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/saha_gas.hpp"
#include "solver/envelope.hpp"
#include "solver/parameter_table.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

Microphysics microphysics_for(const twocol_envelope& handle) {
  validate(handle.parameters);
  const Composition composition{handle.parameters.x, handle.parameters.z};
  Microphysics matter;
  matter.gas = saha_gas(composition);
  if (handle.opacity_tables) {
    matter.opacity = tabulated_opacity(*handle.opacity_tables, composition);
  } else {
    matter.opacity = formula_opacity(composition);
  }
  return matter;
}

/// A copy of the present envelope under the present settings.
std::shared_ptr<Envelope> working_copy(twocol_envelope& handle) {
  auto envelope = std::make_shared<Envelope>(*state_of(handle).envelope);
  if (handle.settings_changed)
    envelope->set_parameters(handle.parameters, microphysics_for(handle));
  return envelope;
}

void commit(twocol_envelope& handle, const std::shared_ptr<const Envelope>& envelope,
            std::string origin, Outcome outcome) {
  handle.state = Snapshot{.envelope = envelope,
                          .origin = std::move(origin),
                          .outcome = std::move(outcome),
                          .gas = envelope->microphysics().gas->description(),
                          .opacity = envelope->microphysics().opacity->description(),
                          .results = std::nullopt};
  handle.parameters = envelope->parameters();
  handle.settings_changed = false;
}

void load(twocol_envelope& handle, const HostStructure& host, std::string origin) {
  Parameters star = handle.parameters;
  set_parameter(star, "mass", host.total_mass);
  set_parameter(star, "luminosity", host.surface_luminosity);
  const double area = 4 * constants::pi * std::pow(host.photosphere_radius, 2);
  set_parameter(star, "teff",
                std::pow(host.surface_luminosity / (constants::stefan_boltzmann * area), 0.25));
  Outcome outcome;
  outcome.diagnosis = "the model has been loaded but not relaxed";
  commit(handle, std::make_shared<Envelope>(star, microphysics_for(handle), host),
         std::move(origin), std::move(outcome));
}

HostStructure copy_of(const twocol_host* host) {
  require_struct(host, "host");
  const std::span newer(reinterpret_cast<const char*>(host + 1), host->size - sizeof *host);
  if (std::any_of(newer.begin(), newer.end(), [](char byte) { return byte != 0; })) {
    throw InputError("host uses fields that twocol " TWOCOL_VERSION " does not know");
  }
  if (host->points == 0 || host->points > max_host_points) {
    throw InputError(
        fmt::format("host must have 1 to {} points, not {}", max_host_points, host->points));
  }
  const auto array = [&](const double* values, const char* name) {
    require(values, name);
    return std::vector<double>(values, values + host->points);
  };
  HostStructure copy;
  copy.total_mass = host->total_mass;
  copy.surface_luminosity = host->surface_luminosity;
  copy.photosphere_radius = host->photosphere_radius;
  copy.radius = array(host->radius, "radius");
  copy.mass = array(host->mass, "mass");
  copy.density = array(host->density, "density");
  copy.temperature = array(host->temperature, "temperature");
  return copy;
}

}  // namespace

int twocol_load_host(twocol_envelope* envelope, const twocol_host* host) {
  return guarded(envelope,
                 [&] { load(*envelope, checked_host_structure(copy_of(host)), "host arrays"); });
}

int twocol_load_model(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    require(path, "path");
    load(*envelope, read_gyre_model(path), fmt::format("model file {}", path));
  });
}

int twocol_set_progress_callback(twocol_envelope* envelope, twocol_progress_callback callback,
                                 void* user_data) {
  return guarded(envelope, [&] {
    if (callback == nullptr) {
      envelope->progress = nullptr;
      return;
    }
    envelope->progress = [=](const Progress& now) {
      const twocol_progress progress{.size = sizeof progress,
                                     .stage = now.stage,
                                     .points = now.points,
                                     .steps = now.steps,
                                     .newton_iterations = now.newton_iterations,
                                     .time = now.time,
                                     .time_step = now.time_step,
                                     .peak_convective_flux = now.peak_convective_flux};
      return callback(&progress, user_data) == 0;
    };
  });
}

int twocol_relax(twocol_envelope* envelope) {
  return guarded(envelope, [&] {
    twocol_envelope& handle = *envelope;
    const auto next = handle.state
                          ? working_copy(handle)
                          : std::make_shared<Envelope>(handle.parameters, microphysics_for(handle));
    const Outcome outcome = next->relax(handle.progress);
    commit(handle, next, handle.state ? handle.state->origin : "radiative model", outcome);
    if (!outcome.converged) throw ConvergenceError(outcome.diagnosis);
  });
}

int twocol_advance(twocol_envelope* envelope, double duration) {
  return guarded(envelope, [&] {
    if (!std::isfinite(duration) || duration <= 0) {
      throw InputError(fmt::format("duration must be positive and finite, not {}", duration));
    }
    const auto next = working_copy(*envelope);
    const Outcome outcome = next->advance(duration, envelope->progress);
    if (!outcome.converged) throw ConvergenceError(outcome.diagnosis);
    commit(*envelope, next, envelope->state->origin, outcome);
  });
}
