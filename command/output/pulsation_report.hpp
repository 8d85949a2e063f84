// The figures of a pulsation run.
#pragma once

#include <string>

#include "output/report.hpp"

namespace twocol::command {

/// Always has the same keys. `diagnosis` says why the run stopped early, or is empty.
Json pulsation_report(const Envelope& envelope, const std::string& diagnosis);

void print_pulsation_summary(const Json& report);

}  // namespace twocol::command
