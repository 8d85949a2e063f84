// twocol plot: checks the output, and hands over to Python.
#include <fmt/core.h>

#include "input/arguments.hpp"
#include "output/output_check.hpp"
#include "python.hpp"

namespace twocol::command {
namespace {

Exit run(const Arguments& arguments) {
  Words files;
  for (const auto& [name, value] : arguments) {
    if (name == "files") files.push_back(value);
  }
  if (files.empty()) throw UsageError("name a netCDF file, or a grid's folder or summary, to plot");
  const std::string output = value_of(arguments, "output");
  if (output.empty()) throw UsageError("name the picture, as in -o out.png or -o out.pdf");
  check_output(output, files);
  if (arguments.contains("data")) check_output(output, {value_of(arguments, "data")});

  Words packages{"matplotlib", "netCDF4"};
  if (arguments.contains("data")) packages.insert(packages.end(), {"astropy", "scipy"});
  Words words;
  for (const auto& [name, value] : arguments) {
    if (name != "files") words.push_back(fmt::format("--{}={}", name, value));
  }
  words.emplace_back("--");
  words.insert(words.end(), files.begin(), files.end());
  hand_to_python("plot.py", packages, words);
}

}  // namespace

Command plot_command() {
  return {
      "plot",
      "Draw models, modes, pulsation runs, grids, fits or tracks as PNG, PDF or SVG",
      {{"files", "FILE", "netCDF files, a grid's folder or summary.csv, edges or tracks", "Options",
        true},
       {"-o,--output", "FILE", "The picture: .png, .pdf or .svg"},
       {"--kind", "KIND",
        "zone, parts, conservation, overlay, modes, curves, phase, hr, fourier, fit or "
        "covariance [to suit the files]"},
       {"--data", "FILE", "Observations to draw too: a light or velocity curve, or a catalogue"},
       {"--band", "NAME", "The band of the curves or Fourier parameters, or RV for velocities"},
       {"--period", "DAYS", "That with which to fold the observations [the best near the model's]"},
       {"--star", "NAME", "The star whose rows to take, if the observations hold several"},
       {"--dpi", "INTEGER", "Dots per inch of a PNG [200]"}},
      run};
}

}  // namespace twocol::command
