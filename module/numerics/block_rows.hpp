// A vector of blocks, for code that serves blocks of any width.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace twocol {

/// Owns nothing. A system may have fewer unknowns than the rows have room for, and then uses the
/// first places of each.
template <class Number>
struct BlockRows {
  Number* data = nullptr;
  int count = 0;
  int width = 0;

  BlockRows() = default;
  template <std::size_t Width>  // NOLINTNEXTLINE(google-explicit-constructor)
  BlockRows(std::vector<std::array<double, Width>>& rows)
      : data(rows.empty() ? nullptr : rows[0].data()), count(std::ssize(rows)), width(Width) {}
  template <std::size_t Width>  // NOLINTNEXTLINE(google-explicit-constructor)
  BlockRows(const std::vector<std::array<double, Width>>& rows)
      : data(rows.empty() ? nullptr : rows[0].data()), count(std::ssize(rows)), width(Width) {}

  [[nodiscard]] Number* operator[](int row) const { return data + std::ptrdiff_t{row} * width; }
};

}  // namespace twocol
