// Results on a host's mesh.
#pragma once

#include <array>
#include <optional>

#include "analysis/results.hpp"
#include "coupling/host_link.hpp"

namespace twocol {

/// One result in the order and length of the host's own arrays. Throws InputError.
std::vector<double> on_host(const Results& results, const HostLink& link, std::string_view name);

/// The convection by enclosed mass: on the host's faces if there are any, otherwise on the
/// envelope's, and linear in between.
class FaceTable {
 public:
  static constexpr auto names = std::to_array<const char*>(
      {"total_luminosity", "radiative_luminosity", "convective_luminosity", "kinetic_luminosity",
       "turbulent_pressure", "velocity_up", "velocity_down", "convective_velocity",
       "mixing_coefficient", "nabla", "dlrad_dnabla", "dlconv_dnabla"});
  using Row = std::array<double, names.size()>;

  FaceTable(const Results& results, const HostLink& link);

  /// Nothing below the base.
  [[nodiscard]] std::optional<Row> at(double mass) const;

 private:
  std::vector<double> mass_;
  std::vector<Row> rows_;
};

}  // namespace twocol
