// The inner loops of BlockSolver. They are built once for each instruction set and each size of
// block, so they exchange plain arrays only.
//
// Block row i reads   A x[i-2] + B x[i-1] + C x[i] + D x[i+1] + E x[i+2] = b[i],
// and becomes                                x[i] + P x[i+1] + Q x[i+2] = y[i].
#pragma once

#include "numerics/block_matrix.hpp"
#include "numerics/strands.hpp"

namespace twocol::elimination {

/// The sizes of block for which the loops are built.
inline constexpr int smallest_size = 13;
inline constexpr int largest_size = 16;

inline constexpr int register_size = 4;  // doubles

constexpr int in_whole_registers(int count) {
  return (count + register_size - 1) / register_size * register_size;
}

/// A working row holds the coupled columns of B, C, D and E, then any other column of B and of C.
struct WorkingRow {
  int size;  // of a block
  int coupled = coupled_size(size);
  int last_of_b = 4 * coupled;
  int last_of_c = last_of_b + 1;
  int length = in_whole_registers(last_of_b + 2 * (size - coupled));
};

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

/// The unit in which room for the factors is counted.
struct alignas(register_size * sizeof(double)) Register {
  double values[register_size];
};

struct Layout {
  int first;  // block row that is worked on
  int blocks;
  int width;  // of the rows of the scales, or of the right side
  const Placement* near;
  int near_count;
  const FarEntry* far;
  int far_count;
};

struct Routines {
  int factors_size;  // of one block row, in Registers
  /// Returns the block that has no pivot, or -1. `stride` is the number of values a block row.
  /// `signs` receives that of each C's determinant, after elimination.
  int (*factorise)(Layout layout, const double* values, int stride, const double* scales,
                   Register* factors, double* far_values, int* signs);
  void (*solve)(Layout layout, const Register* factors, const double* far_values, double* b);
  /// `b` has two blocks of zeros beyond each end.
  void (*solve_many)(Layout layout, const Register* factors, const double* far_values, Strands* b);
};

/// One for each size, from the smallest.
using RoutinesBySize = std::array<Routines, largest_size - smallest_size + 1>;
extern const RoutinesBySize portable;
extern const RoutinesBySize avx2;

}  // namespace twocol::elimination
