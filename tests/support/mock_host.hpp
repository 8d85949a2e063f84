// What a host would hand over, made from an envelope through the public interface.
#pragma once

#include <algorithm>
#include <cmath>

#include "twocol.hpp"

namespace twocol::testing {

inline Envelope relaxed_cepheid(int points = 150) {
  Envelope envelope;
  envelope.set("points", points);
  envelope.relax();
  return envelope;
}

/// The first face above the layers that are hotter than `temperature`.
inline Base matching_point(const Envelope& whole, double temperature) {
  const auto cells = whole.fetch("temperature");
  const auto face =
      std::count_if(cells.begin(), cells.end(), [&](double t) { return t > temperature; });
  return {.mass = whole.fetch("enclosed_mass")[face],
          .radius = whole.fetch("radius")[face],
          .luminosity = whole.get("luminosity")};
}

/// Outward, with `merged` of the envelope's cells in each of its own.
inline Host host_in_cells(const Envelope& whole, std::size_t merged = 1) {
  const auto radius = whole.fetch("radius");
  const auto mass = whole.fetch("enclosed_mass");
  const auto cell_mass = whole.fetch("cell_mass");
  const auto temperature = whole.fetch("temperature");
  Host host;
  host.total_mass = whole.get("mass");
  host.surface_luminosity = whole.get("luminosity");
  host.photosphere_radius = whole.fetch_scalar("photosphere_radius");
  host.in_cells = true;
  host.radius = {radius.front()};
  host.mass = {mass.front()};
  for (std::size_t first = 0; first < cell_mass.size(); first += merged) {
    const std::size_t end = std::min(first + merged, cell_mass.size());
    double held = 0;
    double heat = 0;
    for (std::size_t k = first; k < end; ++k) {
      held += cell_mass[k];
      heat += cell_mass[k] * temperature[k];
    }
    host.radius.push_back(radius[end]);
    host.mass.push_back(mass[end]);
    host.density.push_back(held * 3 / (4 * M_PI) /
                           (std::pow(radius[end], 3) - std::pow(radius[first], 3)));
    host.temperature.push_back(heat / held);
  }
  return host;
}

}  // namespace twocol::testing
