// twocol edges: the blue and red edges of the instability strip, along a mass-luminosity relation.
#include <fmt/core.h>

#include <cmath>

#include "input/arguments.hpp"
#include "input/star_options.hpp"
#include "io/text/fields.hpp"
#include "io/text/replace_file.hpp"
#include "output/output_check.hpp"
#include "output/progress_line.hpp"
#include "output/report.hpp"

namespace twocol::command {
namespace {

std::vector<double> list_of(const Arguments& arguments, const std::string& name,
                            std::vector<double> otherwise) {
  if (!arguments.contains(name)) return otherwise;
  const std::string text = value_of(arguments, name);
  std::vector<double> numbers;
  for (const std::string_view field : split(text, ',')) {
    const auto number = parse_option_number(std::string(field));
    if (!number)
      throw UsageError(fmt::format("--{} takes numbers between commas, not '{}'", name, text));
    numbers.push_back(*number);
  }
  if (numbers.empty()) throw UsageError(fmt::format("--{} needs a number", name));
  return numbers;
}

/// Mass and luminosity, in solar units.
std::vector<std::pair<double, double>> stars_along(const Arguments& arguments,
                                                   const Settings& settings) {
  const auto given = [&](const char* name, const std::vector<double>& otherwise) {
    const auto found = settings.parameters.find(name);
    return found == settings.parameters.end() ? otherwise : std::vector{found->second.number};
  };
  std::vector<double> masses = list_of(arguments, "masses", given("mass", {4, 5, 6, 7, 8, 9}));
  std::vector<double> luminosities = list_of(arguments, "luminosities", given("luminosity", {}));
  const std::vector<double> relation = list_of(arguments, "relation", {1, 3.35});
  if (relation.size() != 2 || (!luminosities.empty() && arguments.contains("relation"))) {
    throw UsageError("give either --luminosities, or --relation A,B for log L = A + B log M");
  }
  if (luminosities.empty()) {
    for (const double mass : masses)
      luminosities.push_back(std::pow(10, relation[0]) * std::pow(mass, relation[1]));
  }
  if (masses.size() == 1) masses.resize(luminosities.size(), masses.front());
  if (masses.size() != luminosities.size())
    throw UsageError("give one mass, or one for each luminosity");
  std::vector<std::pair<double, double>> stars;
  for (std::size_t k = 0; k < masses.size(); ++k) stars.emplace_back(masses[k], luminosities[k]);
  return stars;
}

Json row_of(double mass, double luminosity, int mode, const Findings& found) {
  const Json all = report_of(found);
  Json row{{"mass", mass}, {"luminosity", luminosity}, {"mode", mode}};
  for (const char* key :
       {"blue_teff", "red_teff", "blue_period_days", "red_period_days", "greatest_growth"}) {
    row[key] = all.at(fmt::format("{}_{}", key, mode));
  }
  return row;
}

std::string table_of(const Json& rows) {
  std::string table =
      "format_version,mass,luminosity,mode,blue_teff,red_teff,blue_period_days,red_period_days,"
      "greatest_growth\n";
  for (const Json& row : rows) {
    table += "1";
    for (const auto& cell : row.items())
      table += "," + (cell.value().is_null() ? "" : cell.value().dump());
    table += '\n';
  }
  return table;
}

void print_edges(const Json& rows) {
  fmt::print("{:>7} {:>10} {:>5} {:>8} {:>8} {:>10}\n", "mass", "luminosity", "mode", "blue/K",
             "red/K", "growth");
  for (const Json& row : rows) {
    const auto cell = [&](const char* key, int digits) {
      return row.at(key).is_null() ? "-"
                                   : fmt::format("{:.{}g}", row.at(key).get<double>(), digits);
    };
    fmt::print("{:>7} {:>10} {:>5} {:>8} {:>8} {:>10}\n", cell("mass", 4), cell("luminosity", 5),
               cell("mode", 1), cell("blue_teff", 4), cell("red_teff", 4),
               cell("greatest_growth", 2));
  }
}

Exit run_edges(const Arguments& arguments) {
  Settings settings = star_settings(arguments);
  if (settings.model || settings.parameters.contains("teff")) {
    throw UsageError("edges varies Teff itself, so it takes --teff-range, and no Teff or model");
  }
  settings.parameters.try_emplace("points", Settings::Value{200, ""});
  const auto stars = stars_along(arguments, settings);
  const std::vector<double> range = list_of(arguments, "teff-range", {4000, 9000});
  if (range.size() != 2 || !(range[0] > 0 && range[0] < range[1] && range[1] < 1e6)) {
    throw UsageError("--teff-range takes the coolest and the hottest Teff, as in 4000,9000");
  }
  const std::string output = value_of(arguments, "output");
  const bool writes = !output.empty() && output != "/dev/null";
  if (writes) check_output(output, input_files(settings, arguments));

  Json rows = Json::array();
  Json warnings = Json::array();
  bool complete = true;
  {
    ProgressLine line;
    for (const auto& [mass, luminosity] : stars) {
      if (!arguments.contains("quiet"))
        line.show(fmt::format("edges: {:g} Msun, {:.5g} Lsun", mass, luminosity));
      settings.parameters["mass"] = {mass, ""};
      settings.parameters["luminosity"] = {luminosity, ""};
      Envelope star;
      set_up(star, settings);
      const Findings found = star.find_edges(range[0], range[1]);
      complete = complete && found.at("converged").value != 0;
      for (const int mode : {0, 1}) rows.push_back(row_of(mass, luminosity, mode, found));
      for (const auto& [name, text] : found.warnings) {
        warnings.push_back(
            {{"name", name},
             {"text", fmt::format("at {:g} Msun, {:.5g} Lsun, {}", mass, luminosity, text)}});
      }
    }
  }
  print_warnings(warnings);
  if (arguments.contains("json")) {
    fmt::print("{}", json_text({{"converged", complete}, {"edges", rows}, {"warnings", warnings}}));
  } else {
    print_edges(rows);
  }
  // Last, so that the edges are shown even if this fails.
  if (writes) replace_file(output, table_of(rows));
  return complete ? Exit::done : Exit::not_converged;
}

}  // namespace

Command edges_command() {
  std::vector<Option> options{
      {"-o,--output", "FILE", "A CSV file for the edges, which 'twocol plot' draws"},
      {"--masses", "LIST", "In solar masses, between commas [4,5,6,7,8,9]"},
      {"--relation", "A,B", "log L = A + B log M, in solar units [1,3.35]"},
      {"--luminosities", "LIST", "In place of that: one for each mass, or many for one"},
      {"--teff-range", "LOW,HIGH", "Where to look [4000,9000]"},
      {"--json", "", "Print one JSON object in place of the table"},
      {"-q,--quiet", "", "Show no progress"}};
  for (const Option& option : built_star_options()) options.push_back(option);
  return {"edges", "Find the blue and red edges of the fundamental and the first overtone", options,
          run_edges};
}

}  // namespace twocol::command
