// The library as a guest: it refuses what is wrong, keeps to its handle, and does not grow.
#include <gtest/gtest.h>
#include <malloc.h>

#include <functional>
#include <thread>

#include "support/mock_host.hpp"

namespace twocol::testing {
namespace {

const double nan = std::nan("");
using Call = std::function<int(twocol_envelope*)>;

/// Each call must fail with this status and a message, refuse a null handle, and change nothing.
void expect_refused(Envelope& envelope, int status, const std::vector<Call>& calls) {
  const auto everything = [&] {
    if (!envelope.has_state()) return std::vector<double>{envelope.get("teff")};
    std::vector<double> all = envelope.fetch_unknowns();
    for (const auto& parameter : parameters()) all.push_back(envelope.get(parameter.name));
    return all;
  };
  const std::vector<double> before = everything();
  for (std::size_t k = 0; k < calls.size(); ++k) {
    EXPECT_EQ(calls[k](envelope.handle()), status) << "call " << k << ": " << envelope.message();
    EXPECT_NE(envelope.message(), "") << "call " << k;
    EXPECT_EQ(calls[k](nullptr), TWOCOL_BAD_INPUT) << "call " << k;
    EXPECT_EQ(everything(), before) << "call " << k;
  }
}

#define CALL(function, ...) [&](twocol_envelope* h) { return twocol_##function(h, __VA_ARGS__); }

TEST(Refusals, NullPointersWrongSizesAndNaN) {
  Envelope envelope;
  envelope.set("points", 150);
  envelope.set_profile(host_in_cells(relaxed_cepheid()));
  envelope.relax();
  const std::vector<std::byte> checkpoint = envelope.save();
  std::vector<double> good = envelope.fetch_unknowns();
  std::vector<double> spoilt = good;
  spoilt[100] = nan;
  std::vector<double> crossed = good;
  crossed[11] *= 2;
  std::vector<double> room(good.size());
  double* out = room.data();
  twocol_response unsized_response{};
  twocol_result_info unsized_info{};
  const twocol_matter unsized_matter{};
  const char* text = nullptr;

  expect_refused(envelope, TWOCOL_BAD_INPUT,
                 {CALL(set, "teff", nan),
                  CALL(set, "points", 150.5),
                  CALL(advance, nan),
                  CALL(advance, -1),
                  CALL(try_advance, 0),
                  CALL(try_advance, INFINITY),
                  CALL(set_opacity_tables, &text, -1),
                  CALL(set_gas_tables, &text, -1),
                  CALL(evaluate_matter, nullptr),
                  CALL(evaluate_matter, &unsized_matter),
                  CALL(fetch_response, nullptr),
                  CALL(fetch_response, &unsized_response),
                  CALL(describe_result, -1, nullptr),
                  CALL(describe_result, 0, &unsized_info),
                  CALL(find_result, nullptr, nullptr),
                  CALL(find_result, "radius", nullptr),
                  CALL(fetch, nullptr, out, 150),
                  CALL(fetch, "radius", nullptr, 150),
                  CALL(fetch, "radius", out, 149),
                  CALL(fetch_on_host, nullptr, out, 150),
                  CALL(fetch_on_host, "nabla", nullptr, 150),
                  CALL(fetch_on_host, "nabla", out, 149),
                  CALL(fetch_on_host, "density", out, 150),
                  CALL(fetch_on_host, "time", out, 1),
                  CALL(fetch_on_host, "nabal", out, 150),
                  CALL(fetch_text, nullptr, &text),
                  CALL(warning_count, nullptr),
                  CALL(describe_warning, 0, nullptr),
                  CALL(read, nullptr),
                  CALL(checkpoint_length, nullptr),
                  CALL(save, nullptr, checkpoint.size()),
                  CALL(save, out, 8),
                  CALL(restore, nullptr, checkpoint.size()),
                  CALL(restore, checkpoint.data(), checkpoint.size() - 1),
                  CALL(fetch_unknowns, nullptr, 150),
                  CALL(fetch_unknowns, out, 149),
                  CALL(linearise, 1, nullptr, 150, out, nullptr),
                  CALL(linearise, 1, good.data(), 150, nullptr, nullptr),
                  CALL(linearise, 1, good.data(), 149, out, nullptr),
                  CALL(linearise, nan, good.data(), 150, out, nullptr),
                  CALL(linearise, 1, spoilt.data(), 150, out, nullptr),
                  CALL(linearise, 1, crossed.data(), 150, out, nullptr),
                  CALL(try_unknowns, 1, nullptr, 150),
                  CALL(try_unknowns, 0, good.data(), 150),
                  CALL(try_unknowns, 1, spoilt.data(), 150),
                  CALL(try_unknowns, 1, good.data(), 151)});
  EXPECT_EQ(envelope.save(), checkpoint);

  auto face = detail::sized<twocol_face>();
  twocol_face unsized_face{};
  for (const int status :
       {twocol_look_up(nullptr, 1e33, &face), twocol_look_up(envelope.handle(), nan, &face),
        twocol_look_up(envelope.handle(), 1e33, nullptr),
        twocol_look_up(envelope.handle(), 1e33, &unsized_face),
        twocol_set_progress_callback(nullptr, nullptr, nullptr),
        twocol_set_log_callback(nullptr, nullptr, nullptr),
        twocol_set_gas_callback(nullptr, nullptr, 0, nullptr),
        twocol_set_opacity_callback(nullptr, nullptr, nullptr), twocol_try_relax(nullptr),
        twocol_rollback(nullptr)}) {
    EXPECT_EQ(status, TWOCOL_BAD_INPUT);
  }
}

TEST(Refusals, BadMeshes) {
  Envelope envelope = relaxed_cepheid();
  const std::vector<std::byte> checkpoint = envelope.save();
  Host good = host_in_cells(envelope);
  good.velocity.assign(good.radius.size(), 0);
  good.x.assign(good.density.size(), 0.7);
  const std::vector<void (*)(Host&)> damages = {
      [](Host& h) { std::swap(h.radius[20], h.radius[21]); },
      [](Host& h) { std::swap(h.mass[2], h.mass[3]); },
      [](Host& h) { h.radius[5] = nan; },
      [](Host& h) { h.density[5] = -1; },
      [](Host& h) { h.temperature.back() = nan; },
      [](Host& h) { h.velocity[9] = INFINITY; },
      [](Host& h) { h.x[3] = 1.5; },
      [](Host& h) { h.x[3] = 0.99; },  // with Z = 0.02
      [](Host& h) { h.total_mass = nan; },
      [](Host& h) { h.photosphere_radius /= 1e5; },
      [](Host& h) { h.x.resize(100), h.density.resize(100), h.temperature.resize(100); }};
  for (const auto damage : damages) {
    Host host = good;
    damage(host);
    const twocol_host view = detail::view_of(host);
    expect_refused(envelope, TWOCOL_BAD_INPUT, {CALL(load_host, &view), CALL(set_profile, &view)});
  }
  twocol_host without_mass = detail::view_of(good);
  without_mass.mass = nullptr;
  twocol_host unsized = detail::view_of(good);
  unsized.size = 0;
  expect_refused(envelope, TWOCOL_BAD_INPUT,
                 {CALL(set_profile, &without_mass), CALL(set_profile, &unsized)});
  EXPECT_EQ(envelope.save(), checkpoint);
}

TEST(Refusals, BadBases) {
  Envelope envelope = relaxed_cepheid();
  constexpr std::size_t size = sizeof(twocol_base);
  for (const twocol_base& base : {twocol_base{0, 9e33, 1e12, 0, 4e36},
                                  {size, nan, 1e12, 0, 4e36},
                                  {size, 9e33, -1, 0, 4e36},
                                  {size, 9e33, 1e12, 5, 4e36},
                                  {size, 9e33, 0, nan, 4e36},
                                  {size, 9e33, 1e12, 0, 0}}) {
    expect_refused(envelope, TWOCOL_BAD_INPUT, {CALL(set_base, &base)});
  }
  envelope.set_base({.mass = 1e35, .radius = 1e12, .luminosity = 4e36});  // more than the star
  expect_refused(envelope, TWOCOL_BAD_INPUT, {twocol_relax, twocol_try_relax, CALL(advance, 1)});
  envelope.set_base({.mass = 9e33, .velocity = 1, .luminosity = 4e36});  // at another depth
  expect_refused(envelope, TWOCOL_BAD_INPUT,
                 {twocol_relax, CALL(advance, 1), CALL(try_advance, 1)});
}

TEST(Refusals, CallsOutOfOrder) {
  std::vector<double> room(150 * TWOCOL_BLOCK_SIZE);
  double* out = room.data();
  std::size_t length = 0;
  auto response = detail::sized<twocol_response>();
  Envelope empty;
  expect_refused(
      empty, TWOCOL_OUT_OF_ORDER,
      {twocol_commit, CALL(advance, 1), CALL(try_advance, 1), CALL(fetch_response, &response),
       CALL(fetch_on_host, "nabla", out, 150), CALL(checkpoint_length, &length), CALL(save, out, 8),
       CALL(fetch_unknowns, out, 150), CALL(linearise, 1, out, 150, out, nullptr),
       CALL(try_unknowns, 1, out, 150)});
  auto face = detail::sized<twocol_face>();
  EXPECT_EQ(twocol_look_up(empty.handle(), 1e33, &face), TWOCOL_OUT_OF_ORDER);

  Envelope envelope = relaxed_cepheid();
  expect_refused(envelope, TWOCOL_OUT_OF_ORDER,
                 {twocol_commit, CALL(fetch_on_host, "nabla", out, 150)});
  const Host host = host_in_cells(envelope);
  const twocol_host view = detail::view_of(host);
  const std::vector<std::byte> bytes = envelope.save();
  envelope.try_advance(100);
  expect_refused(
      envelope, TWOCOL_OUT_OF_ORDER,
      {twocol_relax, CALL(advance, 1), CALL(set, "teff", 6000),
       CALL(set_opacity_tables, nullptr, 0), CALL(set_gas_tables, nullptr, 0),
       CALL(set_gas_callback, nullptr, 0, nullptr), CALL(load_host, &view), CALL(write, "never.nc"),
       CALL(checkpoint_length, &length), CALL(restore, bytes.data(), bytes.size())});
}

TEST(Guest, HandlesOnSeparateThreadsDoNotDisturbEachOther) {
  const auto run = [](double teff) {
    Envelope envelope;
    envelope.set("points", 100);
    envelope.set("teff", teff);
    envelope.relax();
    envelope.advance(1e4);
    return envelope.save();
  };
  std::vector<std::byte> beside;
  std::thread other([&] { beside = run(6000); });
  const std::vector<std::byte> here = run(6200);
  other.join();
  EXPECT_EQ(beside, run(6000));
  EXPECT_EQ(here, run(6200));
}

TEST(Guest, TheLogGoesToItsCallback) {
  Envelope envelope;
  envelope.set("points", 100);
  std::vector<std::string> lines;
  envelope.set_log_callback([&](const std::string& line) { lines.push_back(line); });
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  envelope.relax();
  EXPECT_EQ(::testing::internal::GetCapturedStdout() + ::testing::internal::GetCapturedStderr(),
            "");
  ASSERT_GE(lines.size(), 2);
  EXPECT_TRUE(lines.back().starts_with("converged")) << lines.back();
}

TEST(Guest, MemoryDoesNotGrowOverTenThousandSteps) {
  Envelope envelope;
  envelope.set("points", 50);
  envelope.set("teff", 7500);
  envelope.relax();
  const twocol_response rest = envelope.fetch_response();
  const auto in_use = [] { return mallinfo2().uordblks + mallinfo2().hblkhd; };
  std::size_t early = 0;
  for (int step = 1; step <= 10000; ++step) {
    envelope.set_base(
        {rest.mass, rest.radius * (1 + 1e-6 * std::sin(0.01 * step)), 0, rest.luminosity});
    envelope.try_advance(300);
    ASSERT_GT(envelope.fetch_response().pressure, 0);
    if (step % 10 == 0) {
      ASSERT_TRUE(envelope.look_up(rest.mass).inside);
    }
    step % 7 == 1 ? envelope.rollback() : envelope.commit();
    if (step == 100) early = in_use();
  }
  EXPECT_LE(in_use(), early + 20000);  // the allocator's caches; 2 bytes a step
}

}  // namespace
}  // namespace twocol::testing
