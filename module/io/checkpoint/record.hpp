// Named arrays and texts, and their flat encoding. docs/file-formats.md describes the bytes.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace twocol {

/// Rises when a name is removed or changes its meaning, not when one is added.
inline constexpr unsigned record_format_version = 1;

struct Record {
  std::map<std::string, std::vector<double>> numbers;
  std::map<std::string, std::string> texts;
};

/// Equal records give equal bytes, on any processor.
std::string encode(const Record& record);

/// Throws InputError for anything but a whole record of this or an earlier version.
Record decode(std::string_view bytes);

/// The first record that lies among other bytes, if it is whole; otherwise empty.
std::string_view find_record(std::string_view bytes);

/// Throws InputError.
[[noreturn]] void refuse_as_damaged(std::string_view why);

}  // namespace twocol
