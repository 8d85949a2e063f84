// The text library, which the command and the readers share.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <cstdint>
#include <random>

#include "io/text/encoding.hpp"
#include "io/text/fields.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "numerics/error.hpp"
#include "support/scratch_folder.hpp"

namespace twocol {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Optional;
using ::testing::ThrowsMessage;

TEST(Numbers, AreRoundedCorrectly) {
  // Halfway between two doubles, just beyond that, and the ends of the range.
  EXPECT_EQ(parse_number("9007199254740993"), 0x1p53);
  EXPECT_EQ(parse_number("9007199254740993.000000000000000000001"), 0x1p53 + 2);
  EXPECT_EQ(parse_number("1.7976931348623157D308"), 0x1.fffffffffffffp1023);
  EXPECT_EQ(parse_number("4.9-324"), 0x1p-1074);
  EXPECT_FALSE(parse_number("1.7976931348623159e308"));
  std::mt19937_64 random(1);
  for (int k = 0; k < 20'000; ++k) {
    const auto value = std::bit_cast<double>(std::uint64_t{random()});
    if (!std::isfinite(value)) continue;
    ASSERT_EQ(parse_number(fmt::format("{}", value)), value);
  }
}

TEST(Numbers, AreReadAsPeopleTypeThem) {
  for (const char* typed : {"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5",
                            "1\u202f234,5", "\u00a0+1,2345D3 "}) {
    EXPECT_EQ(parse_typed_number(typed), 1234.5) << typed;
    EXPECT_FALSE(DecimalMarks().doubt(typed)) << typed;
  }
  EXPECT_EQ(parse_typed_number("\u22121,234,567"), -1234567);
  for (const char* bad :
       {"", "1,23.5", "1,2,3", "1.234,567.8", "12 34", "4.5-100", "1e999", "5K"}) {
    EXPECT_FALSE(parse_typed_number(bad)) << bad;
  }
}

TEST(Numbers, ALoneMarkBeforeThreeDigitsNeedsEvidence) {
  DecimalMarks marks;
  for (const char* no_evidence : {"5,400", "5.400", "12", "a,b"}) marks.note(no_evidence);
  EXPECT_THAT(marks.doubt("5,400"), Optional(HasSubstr("'5,400' may hold")));
  EXPECT_TRUE(marks.doubt("\u22125,400"));
  EXPECT_FALSE(marks.doubt("5.400"));
  marks.note("0,700");
  EXPECT_FALSE(marks.doubt("5,400"));
  EXPECT_TRUE(marks.doubt("5.400"));
  marks.note("1,234.5");
  EXPECT_TRUE(marks.doubt("5,400"));
  EXPECT_TRUE(marks.doubt("5.400"));
}

TEST(Fields, LinesAndRowsSplitAlike) {
  for (const auto& [line, separator] : {std::pair("a, \"b, c\" ,1", ','),
                                        {" a;b, c;\"1\"", ';'},
                                        {"a\tb, c\t1", '\t'},
                                        {" a \t\"b, c\"  1 ", ' '}}) {
    std::string_view text = line;
    EXPECT_THAT(take_row(text, separator), Optional(ElementsAre("a", "b, c", "1"))) << line;
    EXPECT_THAT(split(line, separator), ElementsAre("a", "b, c", "1")) << line;
  }
}

TEST(Fields, OnlyRowsAreExact) {
  std::string_view text = "\"a \"\"b\"\"\nc\",'d',\n\"open,e";
  EXPECT_THAT(take_row(text, ','), Optional(ElementsAre("a \"b\"\nc", "'d'", "")));
  EXPECT_THAT(split(text, ','), ElementsAre("open", "e"));
  EXPECT_FALSE(take_row(text, ','));
  EXPECT_THAT(split(",'d',,\"\",", ','), ElementsAre("", "d"));
}

TEST(Encoding, BothDecodingsAgreeOnSoundText) {
  for (const std::string& bytes :
       {"\ufeffa\u03b4\r\nb\x1A"s, "a\u03b4\r\r\nb"s, "a\0\xB4\x03\r\0b\0"s,
        "\xFE\xFF\0a\x03\xB4\0\n\0b"s, "\xFF\xFE\0\0a\0\0\0\xB4\x03\0\0\n\0\0\0b\0\0\0"s}) {
    EXPECT_EQ(decoded(bytes), "a\u03b4\nb");
    EXPECT_EQ(decoded_exactly(bytes, "", "file"), "a\u03b4\nb");
  }
  EXPECT_EQ(decoded_exactly("\xE4", "cp1253", "file"), "\u03b4");
}

TEST(Encoding, OnlyTheExactOneRefusesBrokenText) {
  for (const auto& [bytes, text] :
       {std::pair("a\ncaf\xE9"s, "a\ncaf\xE9"s), {"a\0\n\0\0\xD8x\0y"s, "a\n?x?"s}}) {
    EXPECT_EQ(decoded(bytes), text);
    const std::string broken = bytes;
    EXPECT_THAT([&] { return decoded_exactly(broken, "", "file"); },
                ThrowsMessage<InputError>(HasSubstr("file, line 2: the text is not UTF-")));
  }
  EXPECT_EQ(decoded("a\0\0\0\n1"s), "a\0\0\0\n1"s);
}

/// As the readers of tables see it, and as those of models do.
std::vector<TextFile> both_views(const std::string& text) {
  const testing::ScratchFolder folder;
  const TextFile file(folder.write("rows", text));
  return {file, file.blank_separated()};
}

TEST(Rows, ThousandsAreReadWhereTheFieldIsClear) {
  for (const char* row :
       {"\"1,234.5\",2", "1,234.5;2", "1.234,5;2", "1\u00a0234,5;2", "\"1,234.5\"\t2.0"}) {
    for (const TextFile& file : both_views(row)) {
      EXPECT_THAT(file.numbers(1), ElementsAre(1234.5, 2)) << row;
    }
  }
  for (const char* row : {"1,234.5", "1 234.5;;", "\"1 234.5\""}) {
    for (const TextFile& file : both_views(row)) {
      EXPECT_THAT(file.numbers(1), ElementsAre(1, 234.5)) << row;
    }
  }
}

TEST(Rows, AnotherRowCanShowThatACommaIsDecimal) {
  for (const TextFile& file : both_views("Version 1.2\n5,400 2\n0,700 1\n")) {
    EXPECT_THAT(file.numbers(2), ElementsAre(5.4, 2));
  }
  for (const char* text : {"Model 1,5\n5,400 2\n", "0,7 1\n5,400 2.5\n", "\n5.400;2,5\n"}) {
    for (const TextFile& file : both_views(text)) {
      EXPECT_THAT([&] { return file.numbers(2); },
                  ThrowsMessage<InputError>(HasSubstr("line 2: '5")))
          << text;
    }
  }
}

}  // namespace
}  // namespace twocol
