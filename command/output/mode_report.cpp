#include "output/mode_report.hpp"

#include <cmath>

namespace twocol::command {
namespace {

Json describe(const Envelope& envelope, std::size_t mode) {
  const auto value = [&](const char* name) { return envelope.fetch(name).at(mode); };
  Json report{{"period_days", value("mode_period") / day}, {"growth", value("mode_growth")}};
  report["growth_error"] =
      std::isnan(value("mode_growth_error")) ? Json() : Json(value("mode_growth_error"));
  const std::size_t surface = (mode + 1) * envelope.find_result("radius").length - 1;
  for (const std::string cause : {"gas", "radiation", "turbulent", "viscous"}) {
    report["growth_" + cause] = envelope.fetch("mode_work_" + cause).at(surface);
  }
  report["adiabatic_period_days"] = value("mode_adiabatic_period") / day;
  report["base_shift"] = value("mode_base_shift");
  report["likeness"] = value("mode_likeness");
  return report;
}

}  // namespace

ModeReport find_modes(Envelope& envelope, int count) {
  ModeReport report;
  for (; count > 0; --count) {
    try {
      envelope.find_modes(count);
      break;
    } catch (const Error& error) {
      if (error.status() != TWOCOL_NOT_CONVERGED) throw;
      report.diagnosis = error.what();
    }
  }
  for (int mode = 0; mode < count; ++mode) report.modes.push_back(describe(envelope, mode));
  return report;
}

}  // namespace twocol::command
