// Text files as Fortran programs write them, with errors that name the file and line.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace twocol {

/// A whole file in memory. Lines are numbered from 1. plain_text() says what encodings it takes.
class TextFile {
 public:
  static constexpr std::size_t default_size_limit = std::size_t{256} << 20U;  // bytes
  static constexpr std::size_t line_limit = 4'000'000;

  /// Throws FileError if the file cannot be read, InputError if it exceeds a limit.
  explicit TextFile(std::filesystem::path path, std::size_t size_limit = default_size_limit);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::size_t line_count() const { return starts_.size() - 1; }
  /// A line without its ending; empty past the end of the file.
  [[nodiscard]] std::string_view line(std::size_t number) const;
  /// The first line from `number` on that holds more than separators, or else line_count() + 1.
  [[nodiscard]] std::size_t next_filled_line(std::size_t number) const;

  /// All the numbers of a line, less its first `skip` characters. A signed number may touch the
  /// one before it. Commas may separate them, or be decimal marks between blanks or semicolons.
  /// Anything else on the line is an InputError.
  [[nodiscard]] std::vector<double> numbers(std::size_t number, std::size_t skip = 0) const;

  /// A copy with blanks for the separators of a spreadsheet, and points for its decimal commas.
  [[nodiscard]] TextFile blank_separated() const;

  /// Throws InputError("PATH, line NUMBER: CAUSE").
  [[noreturn]] void fail(std::size_t number, std::string_view cause) const;

 private:
  std::filesystem::path path_;
  std::string text_;
  std::vector<std::size_t> starts_;  // offset of each line, then the length of the text
};

/// Removes a finite number from the front of `text`, whatever the locale. Takes Fortran's 1.5D3,
/// and its 0.1+100 without the E. On failure `text` stays as it was.
std::optional<double> take_number(std::string_view& text);

/// The value of `text` if it is one such number, blanks aside.
std::optional<double> parse_number(std::string_view text);

std::string_view trimmed(std::string_view text);

/// A heading in a form for comparison: lower case, one space for each run of blanks, separators and
/// quotes, none at the ends, and a point for a comma between digits.
std::string plain_words(std::string_view text);

/// The number that follows `key`, which is in lower case, among the plain_words() of `text`.
std::optional<double> number_after(std::string_view text, std::string_view key);

/// What a folder holds, in order, less hidden files. Throws FileError, or InputError if too many.
std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder);

/// Text from a file, made short and printable enough for a message.
std::string printable(std::string_view text);

}  // namespace twocol
