#pragma once

#include <string>
#include <vector>

namespace twocol::command {

/// Throws UsageError if `output` cannot be written or is one of the inputs, so that nobody waits
/// for a result that would be lost. Leaves no file behind.
void check_output(const std::string& output, const std::vector<std::string>& inputs);

}  // namespace twocol::command
