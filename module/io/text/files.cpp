#include "io/text/files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "numerics/error.hpp"

namespace twocol {

std::string read_bytes(const std::filesystem::path& path, std::size_t size_limit) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    throw FileError(fmt::format("cannot read {}: it is a directory", path.string()));
  }
  std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    error.assign(errno, std::generic_category());
    throw FileError(fmt::format("cannot open {}: {}", path.string(), error.message()));
  }
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= size_limit) return;
    constexpr double megabyte = 1U << 20U;
    throw InputError(fmt::format("{} is larger than the limit of {:g} MB", path.string(),
                                 static_cast<double>(size_limit) / megabyte));
  };
  std::string bytes;
  if (const auto size = std::filesystem::file_size(path, error); !error) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 16384> chunk{};
  while (stream) {
    stream.read(chunk.data(), chunk.size());
    bytes.append(chunk.data(), static_cast<std::size_t>(stream.gcount()));
    check_size(bytes.size());
  }
  if (stream.bad()) throw FileError(fmt::format("cannot read {} to its end", path.string()));
  return bytes;
}

std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder) {
  constexpr std::size_t limit = 50'000;
  std::error_code error;
  std::vector<std::filesystem::path> paths;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (!entry->path().filename().string().starts_with('.')) paths.push_back(entry->path());
    if (paths.size() > limit) {
      throw InputError(
          fmt::format("{} has more than the limit of {} files", folder.string(), limit));
    }
  }
  if (error) throw FileError(fmt::format("cannot list {}: {}", folder.string(), error.message()));
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string table_prefix(const std::filesystem::path& file) {
  const std::string name = file.filename().string();
  const std::size_t end = name.rfind("_z");
  const bool fits = name.ends_with(".data") && end != std::string::npos && name[end + 2] >= '0' &&
                    name[end + 2] <= '9';
  return fits ? name.substr(0, end) : "";
}

std::vector<std::filesystem::path> files_with_prefix(const std::filesystem::path& prefix) {
  const std::filesystem::path folder = prefix.has_parent_path() ? prefix.parent_path() : ".";
  std::error_code error;
  if (!prefix.has_filename() || std::filesystem::exists(prefix, error) ||
      !std::filesystem::is_directory(folder, error)) {
    return {};
  }
  std::vector<std::filesystem::path> paths = files_in(folder);
  std::erase_if(paths, [&](const auto& path) { return table_prefix(path) != prefix.filename(); });
  return paths;
}

}  // namespace twocol
