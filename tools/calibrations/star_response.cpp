// Solves one star for the calibration in sky/, and tells how it changes with the constants.
//
// It reads one request in JSON, and prints one answer. A request has a `preset`, `parameters` that
// replace its values, the names of those to be `varied`, and a `task`:
//
//   entropy  of the deep updraft, and of the gas at a `density` and a `temperature`
//   growth   and period of the linear `mode`; on the finer grid too, if it `refines`
//   cycle    in that `mode`, held at `least_speed` if it would be smaller. The file `memory` keeps
//            it, as the start of the next search
//
// The answer has the `value`, and for each name the value with that parameter larger by the share
// `step`. A cycle keeps its amplitude in those, and `swollen` is the one with a larger amplitude.
#include <fmt/core.h>

#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "analysis/band_results.hpp"
#include "numerics/error.hpp"
#include "numerics/periodic_orbit.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/gas_with_radiation.hpp"
#include "physics/saha_gas.hpp"
#include "pulsation/cycle/nearby_cycles.hpp"
#include "pulsation/cycle/tape_record.hpp"
#include "pulsation/deep_base.hpp"
#include "solver/relaxation/nearby_rest.hpp"
#include "solver/setup/deep_adiabat.hpp"
#include "solver/setup/parameter_table.hpp"
#include "solver/setup/presets.hpp"
#include "studies/mode_study.hpp"

namespace twocol::calibration {
namespace {

using Json = nlohmann::json;

class Request {
 public:
  explicit Request(Json given) : given_(std::move(given)), envelope_(relaxed()) {
    for (const std::string name : given_.at("varied")) {
      Parameters star = envelope_.parameters();
      set_parameter(star, name,
                    (1 + varied_share) * given_.at("parameters").at(name).get<double>());
      rests_.push_back(nearby_rest(envelope_, star, envelope_.microphysics()));
      stars_.push_back(star);
    }
  }

  [[nodiscard]] Json answer() const {
    const std::string task = given_.at("task");
    Json found = task == "entropy" ? entropy() : task == "growth" ? growth() : cycle();
    found["step"] = varied_share;
    return found;
  }

 private:
  [[nodiscard]] Envelope relaxed() const {
    Parameters star;
    use_preset(star, given_.at("preset").get<std::string>());
    for (const auto& [name, value] : given_.at("parameters").items())
      set_parameter(star, name, value);
    Envelope envelope(star, {saha_gas({star.x, star.z}), formula_opacity({star.x, star.z})});
    const Outcome outcome = envelope.relax();
    if (!outcome.converged()) throw ConvergenceError(outcome.diagnosis);
    const bool needs_depth = given_.at("task") != "entropy" && has_chosen_shallow_base(envelope);
    return needs_depth ? on_deep_base(envelope, {}) : envelope;
  }

  template <class Measure>
  [[nodiscard]] Json at_rest(Measure measure) const {
    Json found{{"value", measure(envelope_.parameters(), envelope_.model())},
               {"varied", Json::array()}};
    for (std::size_t k = 0; k < rests_.size(); ++k)
      found["varied"].push_back(measure(stars_[k], rests_[k]));
    return found;
  }

  [[nodiscard]] Json entropy() const {
    const auto of = [&](const Conditions& gas) {
      return with_radiation(envelope_.microphysics().gas->at(gas), gas).entropy;
    };
    const double given = of(conditions(given_.at("density"), given_.at("temperature"),
                                       envelope_.model().problem.composition));
    return at_rest([&](const Parameters& /*star*/, const Model& model) {
      const std::optional<Conditions> gas = deep_updraft(model);
      if (!gas) throw ConvergenceError("no updraft crosses the base");
      return Json{{"entropy", of(*gas)}, {"given", given}};
    });
  }

  [[nodiscard]] Json growth() const {
    const int mode = given_.at("mode");
    Json found = at_rest([&](const Parameters& star, const Model& model) {
      const LinearMode linear = linear_modes(star, model, mode, mode).front();
      return Json{{"growth", linear.growth()}, {"period", linear.period()}};
    });
    if (given_.value("refines", false)) {
      found["refined"] =
          find_result(study_modes({envelope_}, mode + 1, {}), "mode_growth").values.back();
    }
    return found;
  }

  static Json curves(const Pulsation& run, const Parameters& star, double growth) {
    const Results bands = band_results(run, star, nullptr);
    return {{"time", run.time},
            {"luminosity", run.luminosity},
            {"radius", run.radius},
            {"velocity", run.velocity},
            {"V", find_result(bands, "sample_magnitude_V").values},
            {"I", find_result(bands, "sample_magnitude_I").values},
            {"growth", growth}};
  }

  [[nodiscard]] OrbitOutcome search(Pulsator& star) const {
    const OrbitSearch settings{.tolerance = given_.at("tolerance"),
                               .least_amplitude = given_.at("least_speed")};
    const std::string memory = given_.at("memory");
    if (std::ifstream file(memory, std::ios::binary); file) {
      try {
        const Json kept = Json::from_cbor(file);
        star.start_from({.rest = kept.at("rest"), .cut = kept.at("cut")});
        OrbitOutcome outcome = find_periodic_orbit(star, settings);
        if (outcome.status != OrbitOutcome::restless) return outcome;
      } catch (const std::exception& error) {
        std::cerr << "starting afresh: " << error.what() << '\n';
      }
    }
    star.start_afresh();
    return find_periodic_orbit(star, settings);
  }

  [[nodiscard]] Json cycle() const {
    Newton newton;
    Effort effort(newton, 1'000'000, {});
    Pulsator star(envelope_, given_.at("mode"), effort);
    OrbitOutcome outcome = search(star);
    if (outcome.status == OrbitOutcome::restless || !outcome.response) {
      throw ConvergenceError(
          fmt::format("no cycle: a mismatch of {:.2g} is left", outcome.last.mismatch));
    }
    const Tape& last = star.map().tape();
    std::ofstream file(given_.at("memory").get<std::string>(), std::ios::binary);
    Json::to_cbor(Json{{"rest", star.rest().state}, {"cut", last.end()}}, file);

    Json found{{"value", curves(surface_record(last), star.star(), outcome.last.growth)},
               {"is_held", outcome.status == OrbitOutcome::held},
               {"speed", outcome.last.amplitude},
               {"linear_growth", star.linear().growth()},
               {"laps", outcome.last.lap}};
    if (rests_.empty()) return found;
    const auto nearby = nearby_cycles(star, *outcome.response, rests_, varied_share);
    found["origin"] = curves(surface_record(last), star.star(), 0);
    for (std::size_t k = 0; k < rests_.size(); ++k) {
      found["varied"].push_back(curves(nearby[k].run, stars_[k], nearby[k].growth));
    }
    found["swollen"] = curves(nearby.back().run, star.star(), nearby.back().growth);
    found["vectors"] = outcome.response->vectors();
    return found;
  }

  Json given_;
  Envelope envelope_;
  std::vector<Parameters> stars_;
  std::vector<Model> rests_;
};

}  // namespace
}  // namespace twocol::calibration

int main() {
  using twocol::calibration::Json;
  try {
    std::cout << twocol::calibration::Request(Json::parse(std::cin)).answer() << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
