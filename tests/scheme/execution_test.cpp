#include "scheme/execution.hpp"

#include <gtest/gtest.h>

#include <Kokkos_Core.hpp>
#include <cstdlib>

#include "scheme/emulated_device.hpp"
#include "support/toy_envelope.hpp"

namespace twocol {
namespace {

/// The mean time of many runs that take 1 alone and `threaded` on threads.
double mean_time(ThreadChoice& choice, double threaded) {
  constexpr int runs = 100000;
  double total = 0;
  for (int run = 0; run < runs; ++run) {
    const double seconds = choice.use_threads() ? threaded : 1;
    choice.record(seconds, 125);
    total += seconds;
  }
  return total / runs;
}

TEST(ThreadChoice, LosesLittleToSlowThreadsAndReturnsToFastOnes) {
  ThreadChoice choice;
  for (const double slow : {1.5, 10.0, 100.0}) {
    EXPECT_LT(mean_time(choice, slow), 1.025) << slow;
    EXPECT_LT(mean_time(choice, 0.5), 0.55) << slow;
  }
}

// Kokkos starts once in a process, so each of these runs in a new one.
class KokkosLife : public ::testing::Test {
  void SetUp() override { GTEST_FLAG_SET(death_test_style, "threadsafe"); }
};

[[noreturn]] void exit_with_3_if_finalised() {
  Kokkos::push_finalize_hook([] { std::_Exit(3); });
  std::exit(0);
}

TEST_F(KokkosLife, WhatTwocolStartsItFinalises) {
  EXPECT_EXIT((start_kokkos(), exit_with_3_if_finalised()), ::testing::ExitedWithCode(3), "");
}

TEST_F(KokkosLife, WhatTheHostStartsIsLeftToIt) {
  EXPECT_EXIT((Kokkos::initialize(), start_kokkos(), exit_with_3_if_finalised()),
              ::testing::ExitedWithCode(0), "");
}

void assemble(Assembler& assembler) {
  const Model model = testing::toy_model(10);
  assembler.evaluate(model.problem, {}, model.state);
  assembler.linearise(model.problem, {}, model.state);
}

[[noreturn]] void assemble_around_finalising() {
  start_kokkos();
  static Assembler assembler;
  assemble(assembler);
  Kokkos::finalize();
  assemble(assembler);
  std::exit(0);
}

TEST_F(KokkosLife, AnAssemblerMayOutliveIt) {
  EXPECT_EXIT(assemble_around_finalising(), ::testing::ExitedWithCode(0), "");
}

/// Kokkos locks an execution space to launch a kernel. The status is 1 if any was launched.
[[noreturn]] void exit_with_launches(Assembler assembler) {
  static bool launched = false;
  setenv("KOKKOS_NUM_THREADS", "1", 1);
  start_kokkos();
  Kokkos::Tools::Experimental::set_begin_parallel_for_callback(
      [](const char* /*name*/, uint32_t /*device*/, uint64_t* /*id*/) { launched = true; });
  assemble(assembler);
  std::exit(launched ? 1 : 0);
}

TEST_F(KokkosLife, OneThreadLaunchesNoKernel) {
  EXPECT_EXIT(exit_with_launches(Assembler(host_kernels(best_instructions()))),
              ::testing::ExitedWithCode(0), "");
  EXPECT_EXIT(exit_with_launches(Assembler(testing::emulated_device())),
              ::testing::ExitedWithCode(1), "");
}

}  // namespace
}  // namespace twocol
