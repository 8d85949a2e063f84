// Some subcommands live in the Python package.
#pragma once

#include <string>
#include <vector>

namespace twocol::command {

using Words = std::vector<std::string>;

/// Replaces this process by one of the scripts beside the package, in a Python that has these
/// packages. Throws if there is none.
[[noreturn]] void hand_to_python(const std::string& script, const Words& packages,
                                 const Words& arguments);

}  // namespace twocol::command
