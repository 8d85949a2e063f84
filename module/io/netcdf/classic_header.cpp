#include "io/netcdf/classic_header.hpp"

#include <netcdf.h>

#include <array>
#include <cstdint>

#include "numerics/error.hpp"

namespace twocol {
namespace {

/// Follows the file format specification in the netCDF users' guide.
class ClassicHeader {
 public:
  explicit ClassicHeader(std::string_view image)
      : size_(image.size()), version_(image[3]), rest_(image.substr(4)) {}

  void walk() {
    number(count_width());  // records
    const std::uint64_t dimensions = list([&] { count(size_); });
    attributes();
    list([&] {
      for (auto rank = count(NC_MAX_VAR_DIMS); rank > 0; --rank) demand(count(size_) < dimensions);
      attributes();
      value_width();
      number(count_width());  // its size, which the library works out again
      demand(number(version_ == 1 ? 4 : 8) <= size_);
    });
  }

 private:
  static void demand(bool holds) {
    if (!holds) throw InputError("the file is damaged or cut short, within its netCDF header");
  }

  [[nodiscard]] std::size_t count_width() const { return version_ == 5 ? 8 : 4; }

  std::string_view take(std::uint64_t bytes) {
    const std::uint64_t padded = (bytes + 3) / 4 * 4;
    demand(padded <= rest_.size());
    const std::string_view taken = rest_.substr(0, bytes);
    rest_.remove_prefix(padded);
    return taken;
  }

  std::uint64_t number(std::size_t width) {
    std::uint64_t value = 0;
    for (const unsigned char byte : take(width)) value = value << 8U | byte;
    return value;
  }

  std::uint64_t count(std::uint64_t most) {
    const std::uint64_t value = number(count_width());
    demand(value <= most);
    return value;
  }

  std::size_t value_width() {
    constexpr std::array<std::size_t, 11> widths{1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const std::uint64_t type = number(4);
    demand(type >= 1 && type <= widths.size());
    return widths[type - 1];
  }

  /// Of items that each start with a name. Returns how many there are.
  std::uint64_t list(const auto& item) {
    number(4);  // says what they are
    const std::uint64_t items = count(size_);
    for (std::uint64_t k = 0; k < items; ++k) {
      demand(!take(count(NC_MAX_NAME)).empty());
      item();
    }
    return items;
  }

  void attributes() {
    list([&] {
      const std::size_t width = value_width();
      take(width * count(size_));
    });
  }

  std::uint64_t size_;
  char version_;
  std::string_view rest_;
};

}  // namespace

void check_classic_header(std::string_view image) { ClassicHeader(image).walk(); }

}  // namespace twocol
