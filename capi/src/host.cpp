// What a host hands over, and the answer at the base.
#include <fmt/core.h>

#include <filesystem>

#include "boundary.hpp"
#include "coupling/interior.hpp"
#include "coupling/response.hpp"
#include "io/models/gyre_writer.hpp"
#include "io/models/host_arrays.hpp"
#include "io/models/model_file.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

std::shared_ptr<const HostStructure> checked(const twocol_host* host) {
  require_input(host, "host");
  if (host->points == 0 || host->points > max_host_points) {
    throw InputError(
        fmt::format("host must have 1 to {} points, not {}", max_host_points, host->points));
  }
  if (host->cells != 0 && host->cells != host->points && host->cells + 1 != host->points) {
    throw InputError(
        fmt::format("a host with {} points must have that many cells, one fewer or 0, not {}",
                    host->points, host->cells));
  }
  require(host->radius, "radius");
  require(host->mass, "mass");
  require(host->density, "density");
  require(host->temperature, "temperature");
  const auto copy = [](const double* values, std::size_t length) {
    return values ? std::vector<double>(values, values + length) : std::vector<double>();
  };
  const std::size_t cells = host->cells == 0 ? host->points : host->cells;
  return std::make_shared<HostStructure>(
      checked_host_structure({.total_mass = host->total_mass,
                              .surface_luminosity = host->surface_luminosity,
                              .photosphere_radius = host->photosphere_radius,
                              .in_cells = host->cells != 0,
                              .radius = copy(host->radius, host->points),
                              .mass = copy(host->mass, host->points),
                              .density = copy(host->density, cells),
                              .temperature = copy(host->temperature, cells),
                              .velocity = copy(host->velocity, host->points),
                              .luminosity = copy(host->luminosity, host->points),
                              .x = copy(host->x, cells),
                              .z = copy(host->z, cells)}));
}

void load(twocol_envelope& handle, const std::shared_ptr<const HostStructure>& host,
          const Parameters& parameters, std::string origin, std::string path = "") {
  require_no_trial(handle);
  const Parameters star = parameters_of(*host, parameters);
  CoupledEnvelope loaded{Envelope(star, microphysics_for(handle, star), *host), {}, {host}};
  loaded.link.align(loaded.envelope.model());
  auto state =
      std::make_unique<Snapshot>(std::move(loaded), std::move(origin),
                                 Outcome{.diagnosis = "the model has been loaded but not relaxed"});
  handle.parameters = star;  // no other Teff waits
  handle.model_path = std::move(path);
  commit(handle, std::move(state));
}

/// Puts a given mass fraction in place of the file's. Returns where the fraction comes from.
const char* choose_fraction(const double* given, std::vector<double>& in_file, double& parameter) {
  if (given == nullptr) return in_file.empty() ? "not in the file" : "from the file";
  const bool replaces = !in_file.empty();
  in_file.clear();
  parameter = *given;
  return replaces ? "given in place of the file's" : "given";
}

twocol_response response_of(const Envelope& envelope) {
  const auto& [problem, state] = envelope.model();
  const Coefficients& constants = problem.constants;
  const BaseResponse answer = base_response(envelope);
  const double radius = photosphere_radius(problem, state);
  const double luminosity = column_mean(constants, state.back(), unknown::luminosity);
  return {.size = 0,
          .mass = constants.total_mass - constants.base.mass_above,
          .radius = constants.base.radius,
          .velocity = base_velocity(constants, state),
          .luminosity = constants.base.luminosity,
          .pressure = answer.pressure,
          .temperature = answer.temperature,
          .density = column_mean(constants, state.front(), unknown::density),
          .dlnp_dlnr = answer.by_ln_radius.ln_pressure,
          .dlnp_dlnl = answer.by_ln_luminosity.ln_pressure,
          .dlnp_dlnm = answer.by_ln_mass.ln_pressure,
          .dlnp_dv = answer.by_velocity.ln_pressure,
          .dlnt_dlnr = answer.by_ln_radius.ln_temperature,
          .dlnt_dlnl = answer.by_ln_luminosity.ln_temperature,
          .dlnt_dlnm = answer.by_ln_mass.ln_temperature,
          .dlnt_dv = answer.by_velocity.ln_temperature,
          .photosphere_radius = radius,
          .surface_luminosity = luminosity,
          .teff = effective_temperature(std::max(luminosity, 0.0), radius),
          .dlnteff_dlnr = answer.by_ln_radius.ln_teff,
          .dlnteff_dlnl = answer.by_ln_luminosity.ln_teff,
          .dlnteff_dlnm = answer.by_ln_mass.ln_teff,
          .dlnrphot_dlnr = answer.by_ln_radius.ln_photosphere_radius,
          .dlnrphot_dlnl = answer.by_ln_luminosity.ln_photosphere_radius,
          .dlnrphot_dlnm = answer.by_ln_mass.ln_photosphere_radius,
          .heat_content = answer.heat_content,
          .dheat_dlnr = answer.by_ln_radius.heat_content,
          .dheat_dlnl = answer.by_ln_luminosity.heat_content,
          .dheat_dlnm = answer.by_ln_mass.heat_content};
}

}  // namespace

int twocol_load_host(twocol_envelope* envelope, const twocol_host* host) {
  return guarded(envelope,
                 [&] { load(*envelope, checked(host), envelope->parameters, "host arrays"); });
}

int twocol_load_model(twocol_envelope* envelope, const char* path) {
  return twocol_load_model_with(envelope, path, nullptr, nullptr);
}

int twocol_load_model_with(twocol_envelope* envelope, const char* path, const double* x,
                           const double* z) {
  return guarded(envelope, [&] {
    require(path, "path");
    const auto host = std::make_shared<HostStructure>(read_model(path));
    Parameters parameters = envelope->parameters;
    const char* x_source = choose_fraction(x, host->cell_x, parameters.x);
    const char* z_source = choose_fraction(z, host->cell_z, parameters.z);
    if (z == nullptr && host->notes.z_is_initial) z_source = "from the header's initial_z";
    load(*envelope, host, parameters,
         fmt::format("model file {} (X {}, Z {})", path, x_source, z_source),
         std::filesystem::absolute(path));
  });
}

int twocol_set_interior(twocol_envelope* envelope, const twocol_host* host) {
  return guarded(envelope, [&] {
    std::shared_ptr<PointModel> interior;
    if (host != nullptr) {
      interior = std::make_shared<PointModel>(points_of(*checked(host)));
      check_interior(*interior);
    }
    envelope->interior = std::move(interior);
    envelope->interior_path.clear();
  });
}

int twocol_write_gyre(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    require(path, "path");
    const Snapshot& state = state_of(*envelope);
    require_no_trial(*envelope);
    refuse_inputs(*envelope, path);
    write_gyre(path, state.envelope.model(), state.results());
  });
}

int twocol_set_base(twocol_envelope* envelope, const twocol_base* base) {
  return guarded(envelope, [&] {
    Coupling coupling;
    if (base != nullptr) {
      require_input(base, "base");
      coupling.base = {base->mass, base->radius, base->velocity, base->luminosity};
      validate(*coupling.base);
    }
    envelope->coupling = coupling;
  });
}

int twocol_set_profile(twocol_envelope* envelope, const twocol_host* host) {
  return guarded(envelope, [&] {
    Coupling coupling;
    if (host != nullptr) {
      coupling.profile = checked(host);
      const Parameters star = parameters_of(*coupling.profile, envelope->parameters);
      static_cast<void>(coupling.profile->layers({star.x, star.z}));  // checks X + Z at all depths
    }
    envelope->coupling = coupling;
  });
}

int twocol_fetch_response(twocol_envelope* envelope, twocol_response* response) {
  return guarded(envelope, [&] {
    require_struct(response, "response");
    fill(response, response_of(state_of(*envelope).envelope));
  });
}
