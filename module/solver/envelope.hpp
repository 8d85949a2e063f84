// A stellar envelope with two-column convection: the solver's face to the rest of the library.
#pragma once

#include <memory>
#include <optional>

#include "solver/relaxation/matching.hpp"
#include "solver/time/evolution.hpp"

namespace twocol {

/// Checkpoints hold these numbers.
enum class Phase {
  radiative = 0,  // the static model that the parameters give
  loaded = 1,     // a host's structure, with identical columns
  moving = 2,     // advanced, or left by a relaxation that failed
  outdated = 3,   // stationary for other parameters
  stationary = 4,
};

/// All that an Envelope remembers.
struct EnvelopeState {
  Parameters parameters;
  Trajectory trajectory;
  Phase phase = Phase::radiative;
  /// Where the next relaxation is to put the base, with the radius as a share of the photosphere's,
  /// if the state is another star's: that of other parameters, or of a search that was stopped.
  std::optional<Base> aimed_base = {};
};

/// Copies share work space, so an envelope and its copies belong to one thread at a time.
/// A computation that fails keeps its last good state.
class Envelope {
 public:
  /// The radiative envelope of the star that the parameters describe. Throws InputError.
  Envelope(const Parameters& parameters, const Microphysics& microphysics);

  /// The host's envelope, whose M, L, Teff and composition replace the parameters'.
  /// Throws InputError.
  Envelope(const Parameters& parameters, Microphysics microphysics, const HostStructure& host);

  explicit Envelope(EnvelopeState state) : state_(std::move(state)) {}

  /// An envelope with no state, which only relax_on() can give it. Throws InputError.
  static Envelope awaiting_base(const Parameters& parameters, const Microphysics& microphysics);

  /// Finds the stable stationary state.
  Outcome relax(const Observer& observer = {});

  /// The same on a given base, which then sets L and Teff.
  Outcome relax_on(const Matching& matching, const Observer& observer = {});

  /// Follows the envelope for `duration` seconds.
  Outcome advance(double duration, const Drive& drive = {}, const Observer& observer = {});

  /// The equations of one step, or the stationary ones if `duration` is infinite.
  [[nodiscard]] std::pair<Problem, TimeDerivative> equations(double duration,
                                                             const Drive& drive) const;

  /// Takes that step to a solution that someone else has found, after checking it.
  Outcome adopt(double duration, const Drive& drive, State solution);

  /// Keeps the state as the starting point of the next relax() or advance(), unless the parameters
  /// move the base: then the envelope is built anew. A change of x or z makes the star uniform.
  void set_parameters(const Parameters& parameters, Microphysics microphysics);

  /// Takes the total mass and the composition from a host, and changes nothing else.
  void take_matter_from(const HostStructure& host);

  [[nodiscard]] const EnvelopeState& state() const { return state_; }
  [[nodiscard]] const Parameters& parameters() const { return state_.parameters; }
  [[nodiscard]] const Microphysics& microphysics() const { return model().problem.microphysics; }
  [[nodiscard]] const Model& model() const { return state_.trajectory.model; }
  [[nodiscard]] const History& history() const { return state_.trajectory.history; }
  [[nodiscard]] bool stationary() const { return state_.phase == Phase::stationary; }
  [[nodiscard]] double time() const { return state_.trajectory.time; }

 private:
  template <class Work>
  Outcome attempt(const Observer& observer, Work work);
  void aim_base();
  void stop_the_clock();
  Start begin_relaxing();
  void begin_moving(double duration, const Drive& drive);

  EnvelopeState state_;
  std::shared_ptr<Newton> newton_ = std::make_shared<Newton>();
};

/// Whether the two differ only in how the equations are solved.
bool same_equations(Parameters a, const Parameters& b);

/// The parameters with the host's M, L, Teff and surface composition. Throws InputError.
Parameters parameters_of(const HostStructure& host, Parameters parameters);

}  // namespace twocol
