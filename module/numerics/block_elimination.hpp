// The inner loops of BlockSolver. They are built once for each instruction set, so they exchange
// plain arrays only.
//
// Block row i reads   A x[i-2] + B x[i-1] + C x[i] + D x[i+1] + E x[i+2] = b[i],
// and becomes                                x[i] + P x[i+1] + Q x[i+2] = y[i].
#pragma once

#include "numerics/block_matrix.hpp"

namespace twocol::elimination {

inline constexpr int padded_size = 16;  // block_size, rounded up to whole vector registers

/// A working row holds the coupled columns of B, C, D and E, then the last column of B and of C.
inline constexpr int last_of_b = 4 * coupled_size;
inline constexpr int last_of_c = last_of_b + 1;
inline constexpr int row_length = last_of_b + 4;

/// Value `entry` of a block row goes to `position` in the working rows.
struct Placement {
  int entry;
  int position;
};

/// A non-zero of A, which is too empty to be treated as a matrix.
struct FarEntry {
  int entry;
  int row;
  int column;
};

/// A block by columns, with room to read its last in whole vector registers.
inline constexpr int square_length = (block_size - 1) * block_size + padded_size;

struct alignas(32) Factors {
  double upper[block_size * 2 * coupled_size];  // P and Q, side by side
  double inverse[square_length];                // of C, after elimination
  double lower[square_length];                  // B, after elimination
  int determinant_sign;                         // of C
};

struct Layout {
  int first;  // block row that is worked on
  int blocks;
  const Placement* near;
  int near_count;
  const FarEntry* far;
  int far_count;
};

struct Routines {
  /// Returns the block that has no pivot, or -1. `stride` is the number of values a block row.
  int (*factorise)(Layout layout, const double* values, int stride, const double* scales,
                   Factors* factors, double* far_values);
  void (*solve)(Layout layout, const Factors* factors, const double* far_values, double* b);
};

extern const Routines portable;
extern const Routines avx2;

}  // namespace twocol::elimination
