#include "io/checkpoint/record.hpp"

#include <fmt/core.h>

#include <bit>

#include "io/bytes.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

constexpr std::string_view magic = "TWOCOLCP";
constexpr std::size_t header_size = magic.size() + 4 + 8;
constexpr std::uint64_t numbers_kind = 1;
constexpr std::uint64_t text_kind = 2;

void append_label(std::string& bytes, std::uint64_t kind, const std::string& name,
                  std::size_t size) {
  append_little_endian(bytes, kind, 1);
  append_little_endian(bytes, name.size(), 4);
  bytes += name;
  append_little_endian(bytes, size, 8);
}

std::string_view take(std::string_view& rest, std::uint64_t count) {
  if (count > rest.size()) refuse_as_damaged("it ends too soon");
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

std::vector<double> numbers_in(std::string_view content) {
  if (content.size() % 8 != 0) refuse_as_damaged("an array ends inside a number");
  std::vector<double> values(content.size() / 8);
  for (double& value : values) value = std::bit_cast<double>(little_endian(take(content, 8)));
  return values;
}

}  // namespace

void refuse_as_damaged(std::string_view why) {
  throw InputError(fmt::format("the checkpoint is damaged: {}", why));
}

std::string encode(const Record& record) {
  std::string entries;
  for (const auto& [name, values] : record.numbers) {
    append_label(entries, numbers_kind, name, 8 * values.size());
    for (const double value : values) {
      append_little_endian(entries, std::bit_cast<std::uint64_t>(value), 8);
    }
  }
  for (const auto& [name, text] : record.texts) {
    append_label(entries, text_kind, name, text.size());
    entries += text;
  }
  std::string bytes(magic);
  append_little_endian(bytes, record_format_version, 4);
  append_little_endian(bytes, header_size + entries.size() + checksum_width, 8);
  bytes += entries;
  append_checksum(bytes);
  return bytes;
}

std::string_view find_record(std::string_view bytes) {
  bytes.remove_prefix(std::min(bytes.find(magic), bytes.size()));
  if (bytes.size() < header_size) return {};
  bytes = bytes.substr(0, little_endian(bytes.substr(header_size - 8, 8)));
  return ends_with_its_checksum(bytes) ? bytes : std::string_view();
}

Record decode(std::string_view bytes) {
  if (!bytes.starts_with(magic)) throw InputError("this is not a twocol checkpoint");
  std::string_view rest = bytes.substr(magic.size());
  const std::uint64_t version = little_endian(take(rest, 4));
  const std::uint64_t length = little_endian(take(rest, 8));
  if (length != bytes.size()) {
    refuse_as_damaged(fmt::format("it should have {} bytes, not {}", length, bytes.size()));
  }
  if (!ends_with_its_checksum(bytes)) refuse_as_damaged("its checksum is wrong");
  if (version == 0 || version > record_format_version) {
    throw InputError(fmt::format(
        "the checkpoint has format version {}, and this twocol reads up to {}: use a newer one",
        version, record_format_version));
  }

  Record record;
  rest = take(rest, rest.size() - checksum_width);
  while (!rest.empty()) {
    const std::uint64_t kind = little_endian(take(rest, 1));
    const std::string name(take(rest, little_endian(take(rest, 4))));
    const std::string_view content = take(rest, little_endian(take(rest, 8)));
    if (kind == numbers_kind) record.numbers[name] = numbers_in(content);
    if (kind == text_kind) record.texts[name] = content;
  }
  return record;
}

}  // namespace twocol
