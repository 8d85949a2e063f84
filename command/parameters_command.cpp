// twocol parameters: the table of parameters, as the page docs/parameters.md.
#include <fmt/core.h>

#include <string>

#include "command.hpp"
#include "twocol.hpp"

namespace twocol::command {
namespace {

constexpr const char* introduction = R"(# Parameters

The names are the same in C, Fortran, C++, run files and netCDF attributes. On the command line,
write hyphens for underscores: `--cell-size 10`.

The table gives the units of the command line and of run files. The library and its netCDF files
use cgs throughout, so there `mass` is in g and `luminosity` in erg/s.

`x + z` must not exceed 1. A positive `cells` overrides `cell_size`, and setting `cell_size` resets
`cells` to 0. Loading a model sets `mass`, `luminosity` and `teff`.

| name | default | units | range | meaning |
|---|---|---|---|---|
)";

std::string row(const twocol_parameter_info& parameter) {
  const auto shown = [&](double cgs) {
    return fmt::format("{:g}", cgs / parameter.command_in_cgs);
  };
  std::string value = shown(parameter.default_value);
  std::string range =
      fmt::format("{} to {}{}{}", shown(parameter.minimum), shown(parameter.maximum),
                  parameter.excludes_ends != 0 ? ", exclusive" : "",
                  parameter.type == TWOCOL_INTEGER ? ", whole" : "");
  if (parameter.type == TWOCOL_BOOLEAN) {
    value = parameter.default_value != 0 ? "true" : "false";
    range = "true or false";
  }
  const std::string units = parameter.command_units;
  return fmt::format("| `{}` | {} | {} | {} | {} |", parameter.name, value,
                     units == "1" ? "" : units, range, parameter.meaning);
}

Exit run_parameters(const Arguments& /*arguments*/) {
  fmt::print("{}", introduction);
  for (const twocol_parameter_info& parameter : parameters()) fmt::print("{}\n", row(parameter));
  fmt::print("\n`twocol parameters > docs/parameters.md` writes this page.\n");
  return Exit::done;
}

}  // namespace

Command parameters_command() {
  return {
      "parameters", "List every parameter with its default, units and range", {}, run_parameters};
}

}  // namespace twocol::command
