// The stars on which the closures are fitted and judged, read from the folder of published data.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "solver/envelope.hpp"

namespace twocol::calibration {

struct ReferenceStar {
  std::string name;
  Parameters star;         // with the preset
  bool is_fitted = false;  // the others only judge
  Conditions bottom = {};  // of a simulation
};

struct References {
  std::vector<ReferenceStar> simulations;  // Stagger's, with the Sun first
  std::vector<ReferenceStar> pulsators;    // observed to pulsate in the fundamental mode
  std::vector<ReferenceStar> red_edges;    // at RSP's
  ReferenceStar rr_lyrae;                  // RSP's
};

inline constexpr double rsp_rr_lyrae_growth = 0.0303;
inline constexpr double teff_error = 100;  // K, of the observed stars

References read_references(const std::filesystem::path& data);

Microphysics matter_of(const Parameters& star);

/// Relaxes one star again and again, each time from its last solution. Failures give NaN.
class Follower {
 public:
  double deep_entropy(const Parameters& star);
  double growth(const Parameters& star);

 private:
  bool relax(const Parameters& star);

  std::optional<Envelope> envelope_;
};

double entropy_of(const ReferenceStar& simulation);

/// Calls work(0) to work(count - 1) on all cores.
void on_all_cores(std::size_t count, const std::function<void(std::size_t)>& work);

/// Prints every star's result with the preset as it is compiled, as a table.
void report(const References& references);

}  // namespace twocol::calibration
