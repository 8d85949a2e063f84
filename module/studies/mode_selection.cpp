#include "studies/mode_selection.hpp"

#include <fmt/core.h>

#include <cmath>

#include "pulsation/cycle/verdict.hpp"
#include "studies/attempt.hpp"

namespace twocol {
namespace {

/// One mode's cycle, and the multiplier of the other.
class Candidate {
 public:
  Candidate(const Departure& from, int mode)
      : mode_(mode), cycle_([&] { return on_cycle(from, {mode}); }) {
    if (cycle_.end == Attempt::End::refused) throw InputError(cycle_.diagnosis);
    if (const Pulsation* run = cycle_.next ? cycle_.next->extras.pulsation.get() : nullptr;
        run != nullptr && run->orbit) {
      judge(*run->orbit);
    } else if (cycle_.end == Attempt::End::no_cycle) {
      fate = Fate::decays;
    } else {
      doubt = cycle_.diagnosis;
    }
  }

  /// Whether it is known to have a cycle, or none.
  [[nodiscard]] bool is_solved() const { return cycle_.end != Attempt::End::failed; }

  void report(Findings& findings) const {
    const auto add = [&](const char* name, Findings::Value value) {
      findings.add(fmt::format("{}_{}", name, mode_), std::move(value));
    };
    const auto figure = [&](const char* result, double unit) {
      if (!cycle_.next) return Findings::Value();
      return Findings::Value(find_result(cycle_.next->structure(), result).values.back() / unit);
    };
    add("cycle_exists", is_solved() ? fate != Fate::decays : Findings::Value());
    add("period_days", figure("orbit_period", constants::day));
    add("amplitude_mag", figure("cycle_light_amplitude", 1));
    add("amplitude_kms", figure("cycle_velocity_amplitude", constants::kilometre));
    add("stability", stability_);
    add("rival_modulus", rival_modulus_);
    add("rival_error", rival_error_);
    if (!cycle_.next) return;

    // The outcome itself says what the warnings on stability would.
    std::vector<Warning> warnings =
        fate == Fate::yields ? cycle_.next->extras.inherited : cycle_.next->warnings();
    std::erase_if(warnings, [](const Warning& it) { return it.name == "undecided_cycle"; });
    add_warnings(findings.warnings, warnings);
  }

  Fate fate = Fate::unknown;
  std::string doubt;  // why, if it is

 private:
  /// A star whose periods alternate still has its mode, and so has one with a restless atmosphere.
  void judge(const Orbit& orbit) {
    stability_ = std::string(name_of(judge_stability(orbit).stability));
    fate = Fate::lasts;
    for (std::size_t k = 0; k < orbit.multiplier_mode.size(); ++k) {
      const double rival = orbit.multiplier_mode[k];
      const double modulus = std::hypot(orbit.multiplier_real[k], orbit.multiplier_imag[k]);
      if (rival == 1 - mode_) {
        rival_modulus_ = modulus;
        rival_error_ = orbit.multiplier_error[k];
      }
      const CycleStability verdict = judge_multiplier(orbit, k);
      if (rival < 0 || alternates(orbit, k) || verdict == CycleStability::stable) continue;
      if (rival == 1 - mode_ && verdict == CycleStability::unstable) {
        fate = Fate::yields;
      } else if (fate == Fate::lasts) {
        fate = Fate::unknown;
        doubt =
            fmt::format("on the cycle of mode {}, mode {:.0f} has a multiplier of {:.4f} +- {:.4f}",
                        mode_, rival, modulus, orbit.multiplier_error[k]);
      }
    }
  }

  int mode_;
  Attempt cycle_;
  Findings::Value stability_;
  Findings::Value rival_modulus_;
  Findings::Value rival_error_;
};

/// A star without either mode may still have the second overtone.
void warn_of_other_mode(const Departure& from, Findings& findings) {
  const Attempt kick([&] { return kicked(from, {2, 1}, {}); });
  const double growth = kick.next ? kick.next->extras.pulsation->linear_growth : 0;
  if (growth <= 0) return;
  findings.warnings.push_back(
      {"higher_mode",
       fmt::format("the second overtone grows by {:.2g} a period, and is not judged", growth)});
}

}  // namespace

const char* outcome_of(Fate fundamental, Fate overtone) {
  if (fundamental == Fate::unknown || overtone == Fate::unknown) return "undecided";
  if (fundamental == Fate::lasts) return overtone == Fate::lasts ? "either" : "fundamental";
  if (overtone == Fate::lasts) return "overtone";
  return fundamental == Fate::yields || overtone == Fate::yields ? "double" : "none";
}

Findings select_mode(const Departure& from) {
  const Candidate fundamental(from, 0);
  const Candidate overtone(from, 1);
  Findings findings{.warnings = from.last.bequest()};
  findings.add("outcome", std::string(outcome_of(fundamental.fate, overtone.fate)));
  findings.add("converged", fundamental.is_solved() && overtone.is_solved());
  findings.add("diagnosis", fundamental.fate == Fate::unknown ? fundamental.doubt
                            : overtone.fate == Fate::unknown  ? overtone.doubt
                                                              : "");
  fundamental.report(findings);
  overtone.report(findings);
  if (fundamental.fate == Fate::decays && overtone.fate == Fate::decays) {
    warn_of_other_mode(from, findings);
  }
  return findings;
}

}  // namespace twocol
