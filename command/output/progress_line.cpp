#include "output/progress_line.hpp"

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

bool ProgressLine::is_due(const std::string& stage) {
  using namespace std::chrono_literals;
  const auto now = std::chrono::steady_clock::now();
  if (stage_ == stage && now - shown_ < (terminal_ ? 100ms : 10s)) return false;
  stage_ = stage;
  shown_ = now;
  return true;
}

void ProgressLine::show(const twocol_progress& progress) {
  if (!is_due(progress.stage)) return;
  const std::string step =
      std::isfinite(progress.time_step) ? fmt::format(", dt {:.2g} s", progress.time_step) : "";
  show(fmt::format("{}: {} points, step {}{}, convection {:.3f} L", stage_, progress.points,
                   progress.steps, step, progress.peak_convective_flux));
}

void ProgressLine::show(const std::string& line) const {
  // A line that wraps cannot be erased.
  std::fputs((terminal_ ? erase_line + line.substr(0, 79) : line + "\n").c_str(), stderr);
}

}  // namespace twocol::command
