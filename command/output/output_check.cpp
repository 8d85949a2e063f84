#include "output/output_check.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "command.hpp"
#include "io/text/replace_file.hpp"

namespace twocol::command {

namespace fs = std::filesystem;

void check_output(const std::string& output, const std::vector<std::string>& inputs) {
  const auto refusal = [&](const std::string& reason) {
    return UsageError(fmt::format("cannot write '{}': {}", output, reason));
  };
  std::error_code error;
  const fs::path target = fs::weakly_canonical(output, error);
  if (error) throw refusal(error.message());
  if (!target.has_filename() ||
      (fs::exists(target, error) && !fs::is_regular_file(target, error))) {
    throw refusal("it is not a regular file");
  }
  refuse_to_replace(output, inputs);

  std::string probe = (target.parent_path() / ".twocol-XXXXXX").string();
  const int descriptor = mkstemp(probe.data());
  if (descriptor < 0) throw refusal(std::generic_category().message(errno));
  close(descriptor);
  fs::remove(probe, error);
}

}  // namespace twocol::command
