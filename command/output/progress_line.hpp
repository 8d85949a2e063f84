#pragma once

#include <chrono>
#include <string>

#include "twocol.h"

namespace twocol::command {

/// Shows progress on standard error: one line rewritten in place on a terminal, and in a log a new
/// line for each stage and every ten seconds.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const twocol_progress& progress);

  /// Whether it is time for a new line. If so, the wait for the next begins.
  bool is_due(const std::string& stage);
  void show(const std::string& line) const;

 private:
  bool terminal_;
  std::string stage_;
  std::chrono::steady_clock::time_point shown_;
};

}  // namespace twocol::command
