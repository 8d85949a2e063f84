// Little-endian numbers and checksums in strings of bytes.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace twocol {

inline void append_little_endian(std::string& bytes, std::uint64_t value, int width) {
  for (int k = 0; k < width; ++k) bytes.push_back(static_cast<char>(value >> (8 * k)));
}

/// Of up to eight bytes.
inline std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t k = bytes.size(); k-- > 0;) {
    value = value << 8 | static_cast<unsigned char>(bytes[k]);
  }
  return value;
}

/// The CRC-32 of zlib and PNG.
inline std::uint32_t checksum(std::string_view bytes) {
  static constexpr auto table = [] {
    std::array<std::uint32_t, 256> remainders{};
    for (std::uint32_t byte = 0; byte < remainders.size(); ++byte) {
      std::uint32_t rest = byte;
      for (int bit = 0; bit < 8; ++bit) rest = (rest >> 1) ^ (rest % 2 * 0xedb88320U);
      remainders[byte] = rest;
    }
    return remainders;
  }();
  std::uint32_t crc = ~0U;
  for (const char byte : bytes)
    crc = table[(crc ^ static_cast<unsigned char>(byte)) % 256] ^ (crc >> 8);
  return ~crc;
}

inline constexpr int checksum_width = 4;

inline void append_checksum(std::string& bytes) {
  append_little_endian(bytes, checksum(bytes), checksum_width);
}

inline bool ends_with_its_checksum(std::string_view bytes) {
  if (bytes.size() < checksum_width) return false;
  const std::size_t end = bytes.size() - checksum_width;
  return checksum(bytes.substr(0, end)) == little_endian(bytes.substr(end));
}

}  // namespace twocol
