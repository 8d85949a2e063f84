#include "io/text/replace_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>
#include <system_error>

#include "io/text/files.hpp"
#include "numerics/error.hpp"

namespace twocol {

namespace fs = std::filesystem;

void replace_file(const fs::path& path, std::span<const char> bytes) {
  const auto failure = [&](const std::string& reason) {
    return FileError(fmt::format("cannot write '{}': {}", path.string(), reason));
  };
  std::error_code error;
  const fs::path target = fs::weakly_canonical(path, error);
  if (error) throw failure(error.message());
  // Renaming would put a plain file in the place of a device or a pipe.
  const fs::file_status old = fs::status(target, error);
  if (path.empty() || (fs::exists(old) && !fs::is_regular_file(old))) {
    throw failure("it is not a regular file");
  }

  const fs::path temporary =
      target.parent_path() / fmt::format(".twocol-{}-{:08x}", getpid(), std::random_device()());
  std::FILE* file = std::fopen(temporary.c_str(), "wbx");
  if (file == nullptr) throw failure(std::generic_category().message(errno));

  int cause = 0;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size() || std::fflush(file) != 0 ||
      fsync(fileno(file)) != 0) {
    cause = errno;
  }
  if (std::fclose(file) != 0 && cause == 0) cause = errno;
  if (fs::exists(old)) fs::permissions(temporary, old.permissions(), error);
  if (cause == 0 && std::rename(temporary.c_str(), target.c_str()) != 0) cause = errno;
  if (cause != 0) {
    fs::remove(temporary, error);
    throw failure(std::generic_category().message(cause));
  }
}

void refuse_to_replace(const fs::path& output, const std::vector<std::string>& inputs) {
  std::error_code error;
  if (!fs::is_regular_file(output, error)) return;
  for (const std::string& input : inputs) {
    std::vector<fs::path> files =
        fs::is_directory(input, error) ? files_in(input) : files_with_prefix(input);
    files.emplace_back(input);
    for (const fs::path& file : files) {
      if (!fs::equivalent(output, file, error)) continue;
      throw InputError(
          fmt::format("cannot write '{}': it is an input of this run", output.string()));
    }
  }
}

}  // namespace twocol
