#include "io/text/text_encoding.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

namespace twocol {
namespace {

using namespace std::string_view_literals;

struct CodeUnit {
  std::size_t width = 1;  // bytes
  bool big_endian = false;
};

/// Without a byte-order mark, the zeros in the first two characters show the encoding.
CodeUnit code_unit(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  if (bytes.size() < 4) return {};
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return {2, false};
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return {2, true};
  return {};
}

/// No number or name lies beyond the basic plane, so such characters become '?', as does half of
/// one at the end of a truncated file.
std::string to_utf8(std::string_view bytes, CodeUnit unit) {
  std::string text;
  for (; bytes.size() >= unit.width; bytes.remove_prefix(unit.width)) {
    char32_t code = 0;
    for (std::size_t i = 0; i < unit.width; ++i) {
      code =
          code << 8U | static_cast<unsigned char>(bytes[unit.big_endian ? i : unit.width - 1 - i]);
    }
    if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000)) code = '?';
    if (code >= 0x800) {
      text += static_cast<char>(0xE0U | code >> 12U);
      text += static_cast<char>(0x80U | (code >> 6U & 0x3FU));
    } else if (code >= 0x80) {
      text += static_cast<char>(0xC0U | code >> 6U);
    }
    text += static_cast<char>(code < 0x80 ? code : 0x80U | (code & 0x3FU));
  }
  return bytes.empty() ? text : text + '?';
}

/// No replacement is longer than what it replaces.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> replacements{
    {{"\r\r\n", "\n"},
     {"\r\n", "\n"},
     {"\r", "\n"},
     {"\ufeff", ""},
     {"\u00a0", " "},
     {"\u2212", "-"}}};

}  // namespace

std::string plain_text(std::string bytes) {
  const CodeUnit unit = code_unit(bytes);
  std::string text = unit.width == 1 ? std::move(bytes) : to_utf8(bytes, unit);
  if (text.ends_with('\x1A')) text.pop_back();  // the end of a file in DOS

  std::size_t length = 0;
  for (std::string_view rest = text; !rest.empty();) {
    std::pair change(rest.substr(0, 1), rest.substr(0, 1));
    if (rest.front() == '\r' || static_cast<unsigned char>(rest.front()) >= 0x80) {
      const auto* found = std::find_if(replacements.begin(), replacements.end(),
                                       [&](const auto& r) { return rest.starts_with(r.first); });
      if (found != replacements.end()) change = *found;
    }
    if (!change.second.empty()) text[length++] = change.second.front();
    rest.remove_prefix(change.first.size());
  }
  text.resize(length);
  return text;
}

}  // namespace twocol
