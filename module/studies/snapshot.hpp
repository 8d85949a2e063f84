// An envelope as one call left it, and how it came about.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "analysis/host_results.hpp"
#include "analysis/warnings.hpp"
#include "coupling/coupled_envelope.hpp"
#include "pulsation/bands/bands.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

/// Never changes. Results are made when first asked for, which any number of threads may do.
class Snapshot {
 public:
  struct Extras {
    Results modes = {};
    std::shared_ptr<const Pulsation> pulsation = nullptr;
    std::shared_ptr<const Bands> bands = nullptr;  // that were asked for
    std::vector<Warning> inherited = {};           // of the steps that led here
  };

  Snapshot(CoupledEnvelope state, std::string where_from, Outcome how, Extras more);
  Snapshot(CoupledEnvelope state, std::string where_from, Outcome how)
      : Snapshot(std::move(state), std::move(where_from), std::move(how), Extras{}) {}

  [[nodiscard]] const Results& results() const;
  /// Those that are cheap, and do not describe the call.
  [[nodiscard]] const Results& structure() const;
  /// Its own, and then those that it inherits under other names.
  [[nodiscard]] const std::vector<Warning>& warnings() const;
  /// Those that a state which is made from this one inherits.
  [[nodiscard]] std::vector<Warning> bequest() const;
  [[nodiscard]] const FaceTable& faces() const;

  const CoupledEnvelope coupled;
  const Envelope& envelope = coupled.envelope;
  const std::string origin;
  const Outcome outcome;
  const Extras extras;
  const std::string gas = envelope.microphysics().gas->description();
  const std::string opacity = envelope.microphysics().opacity->description();

 private:
  template <class T>
  class Lazy {
   public:
    const T& get(const auto& make) const {
      const std::scoped_lock lock(mutex_);
      return value_ ? *value_ : value_.emplace(make());
    }

   private:
    mutable std::mutex mutex_;
    mutable std::optional<T> value_;
  };

  [[nodiscard]] Results all_results() const;

  Lazy<Results> structure_;
  Lazy<Results> results_;
  Lazy<std::vector<Warning>> warnings_;
  Lazy<FaceTable> faces_;
};

}  // namespace twocol
