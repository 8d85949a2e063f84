// A gas from published tables, kept as their departures from the built-in gas. See docs/gas.md.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "physics/microphysics.hpp"

namespace twocol {

/// The gas of one composition, without radiation.
struct GasTable {
  struct Entry {
    double pressure = 0;  // dyn cm^-2
    double energy = 0;    // erg g^-1, from any zero
    double gamma1 = 0;
    double nabla_ad = 0;
    bool operator==(const Entry&) const = default;
  };
  std::string origin;  // for messages
  Composition composition;
  std::vector<double> densities;              // ascending
  std::vector<double> temperatures;           // ascending
  std::vector<std::vector<Entry>> isochores;  // hottest first; each may stop short of the cool end
};

/// Tables made ready for stars of any composition.
struct GasTables;

/// Takes one or more tables of different compositions. Throws InputError.
std::shared_ptr<const GasTables> prepare_gas_tables(const std::vector<GasTable>& tables,
                                                    std::string name);

/// Throws InputError if the `usual` composition is far from those of the tables.
std::shared_ptr<const Gas> tabulated_gas(std::shared_ptr<const GasTables> tables,
                                         Composition usual);

}  // namespace twocol
