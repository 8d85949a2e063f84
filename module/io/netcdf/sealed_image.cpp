#include "io/netcdf/sealed_image.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>

#include "io/bytes.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

constexpr std::string_view hdf5_signature = "\x89HDF\r\n\x1a\n";
constexpr std::size_t superblock_size = 52;
constexpr std::string_view seal_mark = "TWOCOLS1";
constexpr std::size_t seal_size = seal_mark.size() + checksum_width;

/// The "end of file address" in the superblock, whose place depends on the superblock's version.
std::uint64_t stated_length(std::string_view image) {
  const char version = image[hdf5_signature.size()];
  return little_endian(image.substr(version == 0 ? 40 : version == 1 ? 44 : 28, 8));
}

/// `start` holds the superblock, if the file is long enough for one.
void check_length(std::string_view start, std::size_t size) {
  if (size < superblock_size || !start.starts_with(hdf5_signature)) {
    throw InputError("this is not a netCDF-4 file");
  }
  const std::uint64_t stated = stated_length(start);
  if (size != stated && size - seal_size != stated) {
    throw InputError(fmt::format(
        "the file is damaged or cut short: it has {} bytes, and its header says {}", size, stated));
  }
}

}  // namespace

void check_sealed(std::string_view image) {
  check_length(image, image.size());
  const bool sealed = image.size() != stated_length(image) ||
                      image.substr(image.size() - seal_size).starts_with(seal_mark);
  if (sealed && !ends_with_its_checksum(image)) {
    throw InputError("the file is damaged: its checksum is wrong");
  }
}

void drop_padding(std::string& image) {
  if (image.size() < superblock_size) return;
  const std::uint64_t stated = stated_length(image);
  if (stated < image.size() && image.find_first_not_of('\0', stated) == std::string::npos) {
    image.resize(stated);
  }
}

void seal(std::string& image) {
  image.resize(std::min<std::uint64_t>(image.size(), stated_length(image)));
  image += seal_mark;
  append_checksum(image);
}

std::string read_sealed(const std::filesystem::path& path) {
  const auto failure = [&](const std::string& reason) {
    return FileError(fmt::format("cannot read '{}': {}", path.string(), reason));
  };
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) {
    throw failure(error ? error.message() : "it is not a regular file");
  }
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  if (!file) throw failure(std::generic_category().message(errno));
  const auto size = static_cast<std::size_t>(file.tellg());
  std::string image;
  const auto read_first = [&](std::size_t count) {
    image.resize(count);
    if (!file.seekg(0).read(image.data(), std::ssize(image))) throw failure("reading failed");
  };

  if (size >= superblock_size) read_first(superblock_size);
  check_length(image, size);
  read_first(size);
  check_sealed(image);
  return image;
}

}  // namespace twocol
