#include "progress_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>

namespace twocol::command {
namespace {

constexpr const char* erase_line = "\r\033[K";

}  // namespace

ProgressLine::ProgressLine() : terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (terminal_) std::fputs(erase_line, stderr);
}

void ProgressLine::show(const twocol_progress& progress) {
  using namespace std::chrono_literals;
  const auto now = std::chrono::steady_clock::now();
  if (stage_ == progress.stage && now - shown_ < (terminal_ ? 100ms : 10s)) return;
  stage_ = progress.stage;
  shown_ = now;

  const std::string step =
      std::isfinite(progress.time_step) ? fmt::format(", dt {:.2g} s", progress.time_step) : "";
  const std::string line =
      fmt::format("{}: {} points, step {}{}, convection {:.3f} L", stage_, progress.points,
                  progress.steps, step, progress.peak_convective_flux);
  // A line that wraps cannot be erased.
  std::fputs((terminal_ ? erase_line + line.substr(0, 79) : line + "\n").c_str(), stderr);
}

}  // namespace twocol::command
