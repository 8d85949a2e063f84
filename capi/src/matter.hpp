// Which gas and opacity a handle uses.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/checkpoint/checkpoint.hpp"
#include "physics/microphysics.hpp"
#include "physics/opacity_table.hpp"
#include "physics/tabulated_gas.hpp"

namespace twocol::capi {

/// The gas or opacity tables of a handle.
template <class Tables>
struct TableChoice {
  std::vector<std::string> paths;  // absolute
  std::shared_ptr<const Tables> tables;
  bool by_host = false;  // a checkpoint's tables give way to those of the next checkpoint
};

class MatterSettings {
 public:
  enum class Chooser { host, checkpoint };

  /// Read the tables; none returns to the built-in law. Throw FileError or InputError.
  void set_opacity_tables(const std::vector<std::string>& paths, Chooser chooser);
  void set_gas_tables(const std::vector<std::string>& paths, Chooser chooser);

  [[nodiscard]] const std::vector<std::string>& opacity_paths() const { return opacity_.paths; }
  [[nodiscard]] const std::vector<std::string>& gas_paths() const { return gas_.paths; }
  [[nodiscard]] bool opacity_was_chosen() const { return opacity_.by_host || host_opacity_; }
  [[nodiscard]] bool gas_was_chosen() const { return gas_.by_host || host_gas_; }

  /// Whether tables have been set or removed since these laws were built.
  [[nodiscard]] bool has_other_opacity_tables_than(const Microphysics& laws) const;
  [[nodiscard]] bool has_other_gas_tables_than(const Microphysics& laws) const;

  /// A host's laws come before all others. Null removes them. The second gas also gives the slopes
  /// of nabla_ad, at three times the cost.
  void set_host_gas(std::shared_ptr<const Gas> gas, std::shared_ptr<const Gas> with_slopes) {
    host_gas_ = std::move(gas);
    host_gas_with_slopes_ = std::move(with_slopes);
  }
  void set_host_opacity(std::shared_ptr<const Opacity> law) { host_opacity_ = std::move(law); }

  /// The built-in laws take milliseconds to set up, so the last ones are kept. Throws InputError.
  Microphysics microphysics(Composition composition, bool needs_slopes);

 private:
  TableChoice<OpacityTables> opacity_;
  TableChoice<GasTables> gas_;
  std::shared_ptr<const Gas> host_gas_;
  std::shared_ptr<const Gas> host_gas_with_slopes_;
  std::shared_ptr<const Opacity> host_opacity_;

  Composition composition_;
  Microphysics built_;
};

/// How MatterSettings built the laws of this problem.
MatterRecipe recipe_of(const Problem& problem);

}  // namespace twocol::capi
