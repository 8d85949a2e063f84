#include "output/report.hpp"

#include <fmt/core.h>

#include <cstdio>

namespace twocol::command {
namespace {

Json list_of(const std::vector<Warning>& warnings) {
  Json list = Json::array();
  for (const auto& [name, text] : warnings) list.push_back({{"name", name}, {"text", text}});
  return list;
}

Json json_of(const Finding& cell) {
  switch (cell.type) {
    case TWOCOL_REAL:
      return cell.value;
    case TWOCOL_INTEGER:
      return static_cast<long>(cell.value);
    case TWOCOL_BOOLEAN:
      return cell.value != 0;
    case TWOCOL_TEXT:
      return cell.text;
    default:
      return nullptr;
  }
}

}  // namespace

Json report_of(const Findings& findings) {
  Json report;
  for (const Finding& cell : findings.cells) report[cell.name] = json_of(cell);
  report["warnings"] = list_of(findings.warnings);
  return report;
}

Json relax_report(const Envelope& envelope, const std::optional<std::string>& failure) {
  Json report = report_of(envelope.summarise());
  report.update({{"converged", !failure}, {"diagnosis", failure.value_or("")}});
  return report;
}

Json warnings_report(const Envelope& envelope) {
  return envelope.has_state() ? list_of(envelope.warnings()) : Json::array();
}

void print_warnings(const Json& warnings) {
  for (const Json& warning : warnings) {
    const std::string name = warning.at("name");
    if (name == "not_converged") continue;
    fmt::print(stderr, "twocol: warning: {} [{}]\n", warning.value("text", ""), name);
  }
}

Json energy_budget(const Envelope& envelope) {
  Json budget;
  for (const char* name : {"total_energy", "energy_received", "energy_radiated", "base_work",
                           "surface_work", "energy_error"}) {
    budget[name] = envelope.has_state() ? Json(envelope.fetch_scalar(name)) : Json();
  }
  return budget;
}

std::string json_text(const Json& json) {
  // File names in the texts need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace twocol::command
