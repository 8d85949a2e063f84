// twocol select: in which mode a star ends.
#include <fmt/core.h>

#include "input/saved_model.hpp"
#include "output/progress_line.hpp"
#include "output/report.hpp"

namespace twocol::command {
namespace {

void print_candidate(const Json& report, int mode) {
  const auto cell = [&](const char* name) { return report.at(fmt::format("{}_{}", name, mode)); };
  fmt::print("  {:13}", mode == 0 ? "fundamental" : "overtone");
  if (cell("cycle_exists") != true) {
    fmt::print("{}\n", cell("cycle_exists").is_null() ? "no cycle was found" : "decays");
    return;
  }
  fmt::print("{:.6g} d, {:.3g} mag, {}", cell("period_days").get<double>(),
             cell("amplitude_mag").get<double>(), cell("stability").get<std::string>());
  if (!cell("rival_modulus").is_null()) {
    fmt::print("; a period multiplies the other mode by {:.4f} +- {:.4f}",
               cell("rival_modulus").get<double>(), cell("rival_error").get<double>());
  }
  fmt::print("\n");
}

Exit run_select(const Arguments& arguments) {
  const bool quiet = arguments.contains("quiet");
  start_kokkos();
  SavedModel model(arguments);
  model.make_stationary(quiet);
  Json report;
  {
    ProgressLine line;
    model.envelope.set_log_callback([&](const std::string& text) {
      if (!quiet && line.is_due("select")) line.show(text);
    });
    report = report_of(model.envelope.select_mode());
    model.envelope.set_log_callback({});
  }
  const std::string diagnosis = report.value("diagnosis", "");
  if (!diagnosis.empty()) fmt::print(stderr, "twocol: {}\n", diagnosis);
  print_warnings(report["warnings"]);
  if (arguments.contains("json")) {
    fmt::print("{}", json_text(report));
  } else {
    fmt::print("The outcome is: {}\n", report.value("outcome", ""));
    for (const int mode : {0, 1}) print_candidate(report, mode);
  }
  return report.value("converged", false) ? Exit::done : Exit::not_converged;
}

}  // namespace

Command select_command() {
  return {"select", "Tell whether a star ends in the fundamental, the overtone, either or both",
          saved_model_options({}), run_select};
}

}  // namespace twocol::command
