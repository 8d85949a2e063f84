#include "io/gzip.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <array>
#include <memory>
#include <new>

#include "numerics/error.hpp"

namespace twocol {

std::string gunzipped(std::string bytes, std::size_t size_limit) {
  if (!bytes.starts_with("\x1f\x8b")) return bytes;
  constexpr int with_gzip_header = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, with_gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, &inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());

  std::string plain;
  std::array<char, 65536> chunk{};
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError("the gzip file is damaged or cut short");
    }
    plain.append(chunk.data(), chunk.size() - stream.avail_out);
    if (plain.size() > size_limit) {
      throw InputError(fmt::format("unpacked, it is larger than the limit of {:g} MB",
                                   static_cast<double>(size_limit) / (1U << 20U)));
    }
    if (status != Z_STREAM_END) continue;
    if (stream.avail_in == 0) return plain;
    inflateReset(&stream);  // parallel packers write several members
  }
}

}  // namespace twocol
