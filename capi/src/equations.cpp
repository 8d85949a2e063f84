// The residual and the Jacobian, for drivers that solve the equations themselves.
#include <fmt/core.h>

#include <array>
#include <cmath>

#include "boundary.hpp"

using namespace twocol;
using namespace twocol::capi;

constexpr int plain_size = unknown::plain_count;
static_assert(TWOCOL_BLOCK_SIZE == plain_size);

namespace {

constexpr std::array<const char*, plain_size> unknown_names = {"ln_density_up",
                                                               "ln_density_down",
                                                               "ln_temperature_up",
                                                               "ln_temperature_down",
                                                               "ln_radiation_energy_up",
                                                               "ln_radiation_energy_down",
                                                               "velocity_up",
                                                               "velocity_down",
                                                               "radiative_luminosity_up",
                                                               "radiative_luminosity_down",
                                                               "velocity_horizontal",
                                                               "radius",
                                                               "mass_above"};

constexpr std::array<const char*, plain_size> equation_names = {"grid",
                                                                "integrated_mass",
                                                                "mean_continuity",
                                                                "contrast_continuity",
                                                                "mean_motion",
                                                                "contrast_motion",
                                                                "horizontal_motion",
                                                                "energy_up",
                                                                "energy_down",
                                                                "radiation_energy_up",
                                                                "radiation_energy_down",
                                                                "radiation_flux_up",
                                                                "radiation_flux_down"};

void require_zones(const Envelope& envelope, std::size_t zones) {
  if (envelope.model().problem.constants.is_turbulent()) {
    throw InputError(
        "small eddies and entrainment make 15 unknowns a zone, and this call has room for 13");
  }
  if (zones != envelope.model().state.size()) {
    throw InputError(fmt::format("there are {} zones, not {}", envelope.model().points(), zones));
  }
}

State state_from(const Envelope& envelope, const double* unknowns, std::size_t zones) {
  require(unknowns, "unknowns");
  require_zones(envelope, zones);
  State state(zones);
  for (std::size_t i = 0; i < zones; ++i) {
    for (int k = 0; k < plain_size; ++k) {
      const double given = unknowns[i * plain_size + k];
      const bool logarithmic = k < unknown::logarithmic_count;
      if (!std::isfinite(given) || (logarithmic && std::abs(given) > 100)) {
        throw InputError(fmt::format("{} cannot be {} in zone {}", unknown_names[k], given, i));
      }
      state[i][k] = logarithmic ? std::exp(given) : given;
    }
    if (state[i][unknown::radius] <= (i == 0 ? 0 : state[i - 1][unknown::radius])) {
      throw InputError(fmt::format("radius must rise outward, but does not in zone {}", i));
    }
  }
  return state;
}

Drive drive_for(CoupledEnvelope& coupled, double duration) {
  if (!(duration > 0)) throw InputError(fmt::format("duration must be positive, not {}", duration));
  return coupled.drive(duration);
}

}  // namespace

const char* twocol_unknown_name(int index) {
  return index >= 0 && index < plain_size ? unknown_names[index] : nullptr;
}

const char* twocol_equation_name(int index) {
  return index >= 0 && index < plain_size ? equation_names[index] : nullptr;
}

int twocol_fetch_unknowns(twocol_envelope* envelope, double* unknowns, size_t zones) {
  return guarded(envelope, [&] {
    const Envelope& present = state_of(*envelope).envelope;
    require(unknowns, "unknowns");
    require_zones(present, zones);
    for (const Block& zone : present.model().state) {
      for (int k = 0; k < plain_size; ++k) {
        *unknowns++ = k < unknown::logarithmic_count ? std::log(zone[k]) : zone[k];
      }
    }
  });
}

int twocol_linearise(twocol_envelope* envelope, double duration, const double* unknowns,
                     size_t zones, double* residual, double* jacobian) {
  return guarded(envelope, [&] {
    CoupledEnvelope start = moving_copy(*envelope);
    const State state = state_from(start.envelope, unknowns, zones);
    require(residual, "residual");
    const auto [problem, time] = start.envelope.equations(duration, drive_for(start, duration));
    Assembler assembler;
    if (jacobian == nullptr) {
      assembler.evaluate(problem, time, state);
    } else {
      assembler.linearise(problem, time, state);
      std::fill_n(jacobian, zones * TWOCOL_BLOCK_BANDS * plain_size * plain_size, 0.0);
      assembler.jacobian().for_each([&](std::size_t zone, BlockEntry entry, double value) {
        const std::size_t block = zone * TWOCOL_BLOCK_BANDS + (entry.offset + 2);
        jacobian[(block * plain_size + entry.row) * plain_size + entry.column] = value;
      });
    }
    for (const Block& zone : assembler.residual()) {
      residual = std::copy_n(zone.begin(), plain_size, residual);
    }
  });
}

int twocol_try_unknowns(twocol_envelope* envelope, double duration, const double* unknowns,
                        size_t zones) {
  return guarded(envelope, [&] {
    CoupledEnvelope next = moving_copy(*envelope);
    State solution = state_from(next.envelope, unknowns, zones);
    Outcome outcome = next.envelope.adopt(duration, drive_for(next, duration), std::move(solution));
    envelope->trial = stepped(*envelope, std::move(next), std::move(outcome));
  });
}
