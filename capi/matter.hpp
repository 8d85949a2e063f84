// Which gas and opacity a handle uses.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/checkpoint.hpp"
#include "physics/microphysics.hpp"
#include "physics/opacity_table.hpp"

namespace twocol::capi {

class MatterSettings {
 public:
  /// Reads the tables; none returns to the formula. Throws FileError or InputError.
  void set_opacity_tables(const std::vector<std::string>& paths);
  [[nodiscard]] const std::vector<std::string>& opacity_paths() const { return opacity_paths_; }

  /// The same for a checkpoint's tables, which give way to those of the next checkpoint.
  void restore_opacity_tables(const std::vector<std::string>& paths);
  [[nodiscard]] bool opacity_was_chosen() const { return tables_chosen_ || host_opacity_; }

  /// Whether tables have been set or removed since these laws were built.
  [[nodiscard]] bool has_other_tables_than(const Microphysics& laws) const;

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
  std::vector<std::string> opacity_paths_;  // absolute
  std::shared_ptr<const OpacityTables> tables_;
  bool tables_chosen_ = false;
  std::shared_ptr<const Gas> host_gas_;
  std::shared_ptr<const Gas> host_gas_with_slopes_;
  std::shared_ptr<const Opacity> host_opacity_;

  Composition composition_;
  Microphysics built_;
};

/// How MatterSettings built the laws of this problem.
MatterRecipe recipe_of(const Problem& problem);

}  // namespace twocol::capi
