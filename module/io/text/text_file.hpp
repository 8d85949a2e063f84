// Text files as Fortran programs write them, with errors that name the file and line.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace twocol {

/// A whole file in memory. Lines are numbered from 1. decoded() says what encodings it takes.
/// No-break spaces and typographic minus signs become their ASCII forms.
class TextFile {
 public:
  static constexpr std::size_t default_size_limit = std::size_t{256} << 20U;  // bytes
  static constexpr std::size_t line_limit = 4'000'000;

  /// Throws FileError if the file cannot be read, InputError if it exceeds a limit.
  explicit TextFile(const std::filesystem::path& path, std::size_t size_limit = default_size_limit);
  /// From bytes that have been read from that path.
  TextFile(std::filesystem::path path, std::string bytes);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::size_t line_count() const { return starts_.size() - 1; }
  /// A line without its ending; empty past the end of the file.
  [[nodiscard]] std::string_view line(std::size_t number) const;
  /// The first line from `number` on that holds more than separators, or else line_count() + 1.
  [[nodiscard]] std::size_t next_filled_line(std::size_t number) const;

  /// All the numbers of a line, less its first `skip` characters. A signed number may touch the
  /// one before it. plain_row() says what commas, semicolons and quotes do. Anything else on the
  /// line is an InputError.
  [[nodiscard]] std::vector<double> numbers(std::size_t number, std::size_t skip = 0) const;

  /// A copy with blanks for the separators of a spreadsheet, and points for its decimal commas.
  [[nodiscard]] TextFile blank_separated() const;

  /// Throws InputError("PATH, line NUMBER: CAUSE").
  [[noreturn]] void fail(std::size_t number, std::string_view cause) const;

 private:
  TextFile() = default;
  void hold(std::string text);

  std::filesystem::path path_;
  std::string text_;
  std::vector<std::size_t> starts_;  // offset of each line, then the length of the text
  bool decimal_comma_ = false;       // whether a row shows one
};

}  // namespace twocol
