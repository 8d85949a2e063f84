#include "studies/snapshot.hpp"

#include "analysis/band_results.hpp"
#include "analysis/cycle_results.hpp"
#include "analysis/cycle_slopes.hpp"
#include "analysis/model_agreement.hpp"
#include "analysis/pulsation_results.hpp"
#include "studies/equivalent_alpha.hpp"

namespace twocol {

Snapshot::Snapshot(CoupledEnvelope state, std::string where_from, Outcome how, Extras more)
    : coupled(std::move(state)),
      origin(std::move(where_from)),
      outcome(std::move(how)),
      extras(std::move(more)) {
  // Look-ups follow, from the host's threads, and should not call its gas law.
  if (coupled.coupling.profile) static_cast<void>(faces());
}

const Results& Snapshot::structure() const {
  return structure_.get([&] {
    Results all = analyse(envelope);
    const auto append = [&](const Results& more) {
      all.insert(all.end(), more.begin(), more.end());
    };
    append(model_agreement(coupled));
    append(extras.modes);
    if (const Pulsation* run = extras.pulsation.get()) {
      append(pulsation_results(*run));
      append(band_results(*run, envelope.parameters(), extras.bands.get()));
      if (run->orbit) append(orbit_results(*run->orbit));
      append(slope_results(*run, envelope.parameters(), extras.bands.get()));
    } else if (extras.bands) {
      append(static_band_results(all, envelope.parameters(), *extras.bands));
    }
    return all;
  });
}

const Results& Snapshot::results() const {
  return results_.get([&] { return all_results(); });
}

const std::vector<Warning>& Snapshot::warnings() const {
  return warnings_.get([&] {
    std::vector<Warning> all = find_warnings(coupled, outcome, structure());
    add_warnings(all, extras.inherited);
    return all;
  });
}

std::vector<Warning> Snapshot::bequest() const {
  // A moving state's own warnings pass with the moment, and a run must not depend on its pauses.
  return envelope.stationary() ? warnings() : extras.inherited;
}

Results Snapshot::all_results() const {
  Results all = structure();
  all.push_back(equivalent_alpha(envelope));
  const auto add = [&](const char* name, const char* units, const char* long_name, double value) {
    all.push_back({name, units, long_name, Location::scalar, {value}});
  };
  add("converged", "1", "1 if the latest relax or advance converged", outcome.converged() ? 1 : 0);
  add("stationary", "1", "1 if the state is stationary", envelope.stationary() ? 1 : 0);
  add("steps", "1", "time steps of the latest relax or advance", outcome.steps);
  add("newton_iterations", "1", "Newton iterations of the latest relax or advance",
      outcome.newton_iterations);
  add("next_time_step", "s", "time step suggested for the next advance", outcome.next_time_step);
  return all;
}

const FaceTable& Snapshot::faces() const {
  return faces_.get([&] { return FaceTable(structure(), coupled.link); });
}

}  // namespace twocol
