// A stellar envelope with two-column convection: the solver's face to the rest of the library.
#pragma once

#include <memory>

#include "solver/evolution.hpp"

namespace twocol {

/// Copies share work space, so an envelope and its copies belong to one thread at a time.
class Envelope {
 public:
  /// The radiative envelope of the star that the parameters describe. Throws InputError.
  Envelope(const Parameters& parameters, const Microphysics& microphysics);

  /// The host's envelope, whose M, L and Teff replace those of the parameters. Throws InputError.
  Envelope(const Parameters& parameters, const Microphysics& microphysics,
           const HostStructure& host);

  /// Finds the stable stationary state. After a failure the last good state is kept.
  Outcome relax(const ProgressCallback& callback = {});

  /// Follows the envelope for `duration` seconds. After a failure the last good state is kept.
  Outcome advance(double duration, const ProgressCallback& callback = {});

  /// Keeps the state as the starting point of the next relax() or advance(), unless the parameters
  /// move the base: then the envelope is built anew.
  void set_parameters(const Parameters& parameters, Microphysics microphysics);

  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const Microphysics& microphysics() const { return model().problem.microphysics; }
  [[nodiscard]] const Model& model() const { return trajectory_.model; }
  [[nodiscard]] const History& history() const { return trajectory_.history; }
  [[nodiscard]] bool stationary() const { return stationary_; }
  [[nodiscard]] double time() const { return trajectory_.time; }

 private:
  template <class Work>
  Outcome attempt(const ProgressCallback& callback, Work work);

  Parameters parameters_;
  Trajectory trajectory_;
  bool is_static_ = false;    // still the radiative model that the parameters give
  bool has_relaxed_ = false;  // stationary, though perhaps for other parameters
  bool stationary_ = false;
  std::shared_ptr<Newton> newton_ = std::make_shared<Newton>();
};

}  // namespace twocol
