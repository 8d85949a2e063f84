// A small file of each format, with made-up numbers.
#pragma once

#include <fmt/core.h>
#include <netcdf.h>
#include <netcdf_mem.h>

#include <cmath>
#include <cstdlib>
#include <string>
#include <vector>

namespace twocol::testing {

inline std::string opacity_rows(int count, double first, double step) {
  std::string rows;
  for (int i = 0; i < count; ++i) {
    const double kappa = std::sin(0.1 * i);
    rows += fmt::format("{:.3f} {:7.3f}{:7.3f}{:7.3f}\n", first + i * step, kappa - 1, kappa,
                        kappa + 1);
  }
  return rows;
}

/// OPAL, Ferguson and MESA.
inline std::vector<std::string> opacity_samples() {
  const std::string heading = "   log R\n\nlog T -8.0 -3.5 1.0\n";
  std::string opal =
      "OPAL Rosseland mean opacity tables\nlog(T) range: 9 values\n***** Tables *****\n";
  for (const int k : {1, 2}) {
    opal += fmt::format("TABLE # {} $Mix$ X={:.2f} Y={:.2f} Z=0.02 dXc=0.0 dXo=0.0\n", k,
                        0.6 + 0.1 * k, 0.38 - 0.1 * k) +
            heading + opacity_rows(9, 3.75, 0.5);
  }
  return {
      opal, "Mix with X= 0.70 and Z= 0.02\n" + heading + opacity_rows(85, 4.5, -0.02),
      "Mix\nform version X Z logRs min max logTs min max\n1 37 0.70 0.02 3 -8.0 1.0 9 3.75 7.75\n"
      "\nlogT logR\n-8.0 -3.5 1.0\n\n" +
          opacity_rows(9, 3.75, 0.5)};
}

/// Fully ionised hydrogen.
inline std::string gas_sample() {
  std::string text = "X= 1.0 Z= 0.0 moles= 2.0 mass/mole(ion)= 1.008\nNumber fractions:\n";
  for (int block = 1; block <= 3; ++block) {
    const double density = 1e-9 * block;
    text += fmt::format("\n{} 4 0.0 0.0 density(g/cc)= {:.3E}\nT6 mu_M\n\n", block, density);
    for (const double t6 : {4.0, 3.0, 2.0, 1.0}) {
      text += fmt::format("{:.1f} 0.5 14.8 {:.4E} {:.4E} 5.0E3 0.0 1.5 1.0 1.0 1.667 2.5\n", t6,
                          165 * density * t6, 247.5 * t6);
    }
  }
  return text + "\n0 0\n";
}

/// GYRE and a plain table.
inline std::vector<std::string> model_samples() {
  std::string gyre = "12 8.0E33 2.4E12 5.0E36 101\n";
  std::string table = "# M = 8.0E33\n# R = 2.4E12\n# L = 5.0E36\nradius mass density temperature\n";
  for (int k = 1; k <= 12; ++k) {
    const double mass = 8e33 * (1 - std::pow(0.5, k));
    const double density = std::pow(0.3, k);
    const double temperature = 2e6 * std::pow(0.6, k);
    gyre += fmt::format("{} {:.6E} {:.6E} 5.0E36 1.0 {:.6E} {:.6E} 0 0 0 0 0 0 0 0 0 0 0 0\n", k,
                        2e11 * k, mass, temperature, density);
    table += fmt::format("{:.6E} {:.6E} {:.6E} {:.6E}\n", 2e11 * k, mass, density, temperature);
  }
  return {gyre, table};
}

/// A host's model, or one with GYRE's names, in the netCDF format that `mode` asks for.
inline std::string netcdf_model_sample(int mode, bool as_gyre = false) {
  int file = 0;
  int dimension = 0;
  nc_create_mem("sample.nc", mode, 0, &file);
  nc_def_dim(file, "point", 12, &dimension);
  if (!as_gyre) nc_put_att_text(file, NC_GLOBAL, "format", 11, "twocol host");
  const int version = 1;
  nc_put_att_int(file, NC_GLOBAL, "format_version", NC_INT, 1, &version);
  const auto put = [&](const char* name, const char* gyres, double value) {
    nc_put_att_double(file, NC_GLOBAL, as_gyre ? gyres : name, NC_DOUBLE, 1, &value);
  };
  put("total_mass", "M_star", 8e33);
  put("surface_luminosity", "L_star", 5e36);
  put("photosphere_radius", "R_star", 2.4e12);
  for (const auto& [name, gyres] :
       {std::pair{"radius", "r"}, {"mass", "M_r"}, {"density", "rho"}, {"temperature", "T"}}) {
    nc_def_var(file, as_gyre ? gyres : name, NC_DOUBLE, 1, &dimension, nullptr);
  }
  nc_enddef(file);
  for (std::size_t i = 0; i < 12; ++i) {
    const auto k = static_cast<double>(i + 1);
    int variable = 0;
    for (const double value :
         {2e11 * k, 8e33 * (1 - std::pow(0.5, k)), std::pow(0.3, k), 2e6 * std::pow(0.6, k)}) {
      nc_put_var1_double(file, variable++, &i, &value);
    }
  }
  NC_memio image{};
  nc_close_memio(file, &image);
  std::string bytes(static_cast<char*>(image.memory), image.size);
  std::free(image.memory);
  return bytes;
}

}  // namespace twocol::testing
