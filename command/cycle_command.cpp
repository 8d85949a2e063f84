// twocol cycle: the limit cycle of a stationary model, found directly.
#include <fmt/core.h>

#include <algorithm>

#include "input/arguments.hpp"
#include "input/saved_model.hpp"
#include "numerics/word_list.hpp"
#include "output/cycle_report.hpp"
#include "output/mode_report.hpp"
#include "output/progress_line.hpp"

namespace twocol::command {
namespace {

/// It may have other tables, so it is read with those that it names.
std::optional<Envelope> neighbour_of(const Arguments& arguments) {
  if (!arguments.contains("from")) return std::nullopt;
  Envelope neighbour;
  read_saved(neighbour, value_of(arguments, "from"));
  return neighbour;
}

CycleTask task_of(const Arguments& arguments) {
  CycleTask task;
  task.mode = integer_of(arguments, "mode", 0, most_modes - 1).value_or(0);
  task.seeks_threshold = arguments.contains("threshold");
  if (arguments.contains("derivatives")) task.varied = {"mass", "luminosity", "teff"};
  for (auto [by, end] = arguments.equal_range("by"); by != end; ++by) {
    std::string names = by->second;
    std::ranges::replace(names, '-', '_');
    std::ranges::copy(listed_words(names), std::back_inserter(task.varied));
  }
  if (task.seeks_threshold && (arguments.contains("from") || !task.varied.empty())) {
    throw UsageError("--threshold takes neither a first guess nor derivatives");
  }
  return task;
}

Exit run_cycle(const Arguments& arguments) {
  CycleTask task = task_of(arguments);
  const bool quiet = arguments.contains("quiet");
  start_kokkos();
  SavedModel model(arguments);
  Envelope& envelope = model.envelope;
  const std::string output = value_of(arguments, "output");
  const bool writes = arguments.contains("output") && output != "/dev/null";
  if (writes) model.check_output(output, false);
  const std::optional<Envelope> neighbour = neighbour_of(arguments);
  if (neighbour) task.neighbour = &*neighbour;
  model.make_stationary(quiet);

  Json report;
  {
    ProgressLine line;
    envelope.set_log_callback([&](const std::string& text) {
      if (!quiet && line.is_due("cycle")) line.show(text);
    });
    report = find_cycle(envelope, task);
    envelope.set_log_callback({});
  }
  const bool found = report.at("converged").get<bool>();
  if (found && writes) envelope.write(output);
  if (!found) fmt::print(stderr, "twocol: {}\n", report.value("diagnosis", ""));
  report["warnings"] = warnings_report(envelope);
  print_warnings(report["warnings"]);
  if (arguments.contains("json")) {
    fmt::print("{}", json_text(report));
  } else if (found) {
    print_cycle_summary(report);
  }
  return found ? Exit::done : Exit::not_converged;
}

}  // namespace

Command cycle_command() {
  return {"cycle", "Solve for the limit cycle of a stationary model, with its light curves",
          saved_model_options(
              {{"-o,--output", "FILE", "The netCDF file to write; pulsate can continue from it"},
               {"--mode", "INTEGER", "The mode; 0 is the fundamental [0]"},
               {"--from", "FILE", "The cycle of a similar star, as a first guess"},
               {"--derivatives", "", "Also find how it changes with mass, luminosity and Teff"},
               {"--by", "NAME,...", "The same for other parameters, such as z", "Options", true},
               {"--threshold", "", "Find the unstable cycle that a kick must exceed"},
               bands_option()}),
          run_cycle};
}

}  // namespace twocol::command
