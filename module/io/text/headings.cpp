#include "io/text/headings.hpp"

#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace twocol {

std::string plain_words(std::string_view text) {
  std::string words;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    // In "1.5,2" the comma separates.
    const std::size_t before = c == ',' ? words.find_last_not_of("0123456789") : 0;
    if (c == ',' && i > 0 && is_digit(text[i - 1]) && is_digit(char_at(text, i + 1)) &&
        char_at(words, before) != '.') {
      words += '.';
    } else if (!is_filler(c)) {
      words += c;
    } else if (!words.empty() && words.back() != ' ') {
      words += ' ';
    }
  }
  if (words.ends_with(' ')) words.pop_back();
  return lower_case(words);
}

std::optional<double> number_after(std::string_view text, std::string_view key) {
  const std::string words = ' ' + plain_words(text);
  const std::size_t position = words.find(key);
  if (position == std::string::npos) return std::nullopt;
  text = trimmed(std::string_view(words).substr(position + key.size()));
  return take_number(text);
}

}  // namespace twocol
