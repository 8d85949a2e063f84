#include "io/text/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <string_view>
#include <utility>

#include "io/text/strings.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

using namespace std::string_view_literals;

/// The one that a byte-order mark shows, or else the `given` one, or else the one that a zero in
/// the first character shows. It may be empty.
std::string encoding_of(std::string_view bytes, const std::string& given) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Fortran may pad a title with zeros.
  if (!given.empty() || bytes.size() < 4 || bytes.substr(2, 2) == "\0\0"sv) return given;
  if (bytes[0] != 0 && bytes[1] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0) return "UTF-16BE";
  return "";
}

class Converter {
 public:
  explicit Converter(const std::string& encoding) : state_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(state_) == -1) {
      throw InputError(fmt::format("unknown encoding '{}'; `iconv -l` lists them", encoding));
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(state_); }

  /// Moves all that is valid from the front of `bytes` to the end of `text`, as UTF-8.
  void move(std::string_view& bytes, std::string& text) {
    char* in = const_cast<char*>(bytes.data());  // iconv only reads it
    std::size_t left = bytes.size();
    for (bool more = true; more;) {
      char* out = chunk_.data();
      std::size_t room = chunk_.size();
      more = iconv(state_, &in, &left, &out, &room) == SIZE_MAX && errno == E2BIG;
      text.append(chunk_.data(), out);
    }
    bytes.remove_prefix(bytes.size() - left);
  }

 private:
  iconv_t state_;
  std::array<char, 16384> chunk_{};
};

std::string with_plain_lines(std::string text) {
  if (text.ends_with('\x1A')) text.pop_back();  // the end of a file in DOS
  text = replaced(std::move(text), "\ufeff", "");
  for (const char* ending : {"\r\r\n", "\r\n", "\r"})
    text = replaced(std::move(text), ending, "\n");
  return text;
}

}  // namespace

std::string decoded(std::string bytes) {
  const std::string encoding = encoding_of(bytes, "");
  if (encoding.empty() || encoding == "UTF-8") return with_plain_lines(std::move(bytes));
  const std::size_t unit = encoding.starts_with("UTF-32") ? 4 : 2;
  Converter converter(encoding);
  std::string text;
  std::string_view rest = bytes;
  for (converter.move(rest, text); !rest.empty(); converter.move(rest, text)) {
    text += '?';
    rest.remove_prefix(std::min(unit, rest.size()));
  }
  return with_plain_lines(std::move(text));
}

std::string decoded_exactly(std::string_view bytes, const std::string& encoding,
                            const std::string& path, const std::string& advice) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(fmt::format("{} is a workbook or an archive: save the sheet as CSV", path));
  }
  std::string found = encoding_of(bytes, encoding);
  if (found.empty()) found = "UTF-8";
  std::string text;
  Converter(found).move(bytes, text);
  text = with_plain_lines(std::move(text));
  if (!bytes.empty()) {
    throw InputError(fmt::format("{}, line {}: the text is not {}. {}", path,
                                 std::count(text.begin(), text.end(), '\n') + 1, found, advice));
  }
  if (text.find('\0') != std::string::npos) {
    throw InputError(fmt::format("{} is not a text file", path));
  }
  return text;
}

}  // namespace twocol
