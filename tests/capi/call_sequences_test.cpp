// Random sequences of calls. However a stationary state came about, it must be a fresh one's.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <random>

#include "support/base_trials.hpp"
#include "support/mock_host.hpp"

namespace twocol::testing {
namespace {

class Wanderer {
 public:
  explicit Wanderer(unsigned seed) : random_(seed) {
    if (seed % 2 == 1) envelope_.use_preset("calibrated");
    envelope_.set("points", 150);
    envelope_.relax();
    saved_ = envelope_.save();
    host_ = host_in_cells(envelope_);
  }

  void call() {
    const std::pair<const char*, std::function<void()>> calls[] = {
        {"teff", [&] { envelope_.set("teff", between(5000, 6500)); }},
        {"luminosity",
         [&] { envelope_.set("luminosity", between(800, 1300) * TWOCOL_SOLAR_LUMINOSITY); }},
        {"z", [&] { envelope_.set("z", between(0.008, 0.02)); }},
        {"load",
         [&] {
           envelope_.load_host(host_);
           given_depths_.push_back(depth(envelope_));
           base_.reset();
         }},
        {"relax",
         [&] {
           envelope_.relax();
           check();
         }},
        {"relax",
         [&] {
           envelope_.relax();
           check();
         }},
        {"try",
         [&] {
           envelope_.try_relax();
           check();
         }},
        {"commit", [&] { envelope_.commit(); }},
        {"roll back",
         [&] {
           envelope_.rollback();
           uncouple();
         }},
        {"stop", [&] { stop(); }},
        {"advance", [&] { envelope_.advance(between(1e2, 1e4)); }},
        {"base", [&] { couple(); }},
        {"uncouple", [&] { uncouple(); }},
        {"save", [&] { saved_ = envelope_.save(); }},
        {"restore",
         [&] {
           envelope_.restore(saved_);
           uncouple();
         }},
    };
    const auto& [name, work] = calls[random_() % std::size(calls)];
    history_ += std::string(name) + ", ";
    try {
      work();
    } catch (const Error& error) {  // a refusal or a failure is allowed; a wrong answer is not
      EXPECT_NE(error.status(), TWOCOL_INTERNAL_ERROR) << error.what() << ": " << history_;
    }
  }

  int checks = 0;

 private:
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(random_()) / std::mt19937::max();
  }

  void stop() {
    int steps = static_cast<int>(between(1, 25));
    envelope_.set_progress_callback(
        [steps](const twocol_progress&) mutable { return --steps > 0; });
    twocol_relax(envelope_.handle());
    envelope_.set_progress_callback(nullptr);
  }

  void couple() {
    Base base = base_of(envelope_.fetch_response());
    base.radius *= between(0.995, 1.005);
    base.luminosity *= between(0.98, 1.02);
    envelope_.set_base(base);
    base_ = base;
  }

  void uncouple() {
    envelope_.end_coupling();
    base_.reset();
  }

  void check() {
    for (const Warning& warning : envelope_.warnings()) {
      if (warning.name == "branch_jump") return;
    }
    Envelope fresh;
    for (const auto& parameter : parameters())
      fresh.set(parameter.name, envelope_.get(parameter.name));
    if (base_) fresh.set_base(*base_);
    fresh.relax();
    ++checks;
    // A closed base holds the scales until they have drifted by 10 %.
    const bool holds_scales = base_ && envelope_.get("open_base") == 0;
    const auto ratio = [&](const char* name) {
      return envelope_.fetch_scalar(name) / fresh.fetch_scalar(name);
    };
    EXPECT_NEAR(ratio("teff"), 1, holds_scales ? 1e-3 : 1e-6) << history_;
    EXPECT_NEAR(ratio("cells"), 1, holds_scales ? 0.11 : 1e-6) << history_;
    EXPECT_NEAR(envelope_.fetch_scalar("peak_convective_flux"),
                fresh.fetch_scalar("peak_convective_flux"), holds_scales ? 0.02 : 0.003)
        << history_;
    if (base_) given_depths_.push_back(depth(envelope_));
    const auto is_here = [&](double given) { return std::abs(depth(envelope_) - given) < 0.01; };
    EXPECT_TRUE(is_here(depth(fresh)) || std::ranges::any_of(given_depths_, is_here))
        << depth(envelope_) << ": " << history_;
  }

  static double depth(const Envelope& of) {
    return of.fetch("radius").front() / of.fetch_scalar("photosphere_radius");
  }

  std::mt19937 random_;
  Envelope envelope_;
  std::optional<Base> base_;
  std::vector<std::byte> saved_;
  Host host_;
  std::vector<double> given_depths_;  // a base stays where a host or a model has put it
  std::string history_;
};

class CallSequences : public ::testing::TestWithParam<unsigned> {};

TEST_P(CallSequences, EndInTheStatesThatFreshEnvelopesFind) {
  Wanderer wanderer(GetParam());
  for (int call = 0; call < 200 && wanderer.checks < 6; ++call) wanderer.call();
  EXPECT_EQ(wanderer.checks, 6);
}

INSTANTIATE_TEST_SUITE_P(Seeds, CallSequences, ::testing::Range(0U, 4U));

}  // namespace
}  // namespace twocol::testing
