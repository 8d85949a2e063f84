// The inner loops of Sheaf. They are built once for each instruction set, so they exchange plain
// arrays only.
#pragma once

#include "numerics/strands.hpp"

namespace twocol::sheaf_loops {

/// A matrix whose block rows all have one pattern.
struct Sparse {
  int blocks;
  int rows;             // of a block
  const int* row_ends;  // among a block row's entries
  const int* places;    // of each entry's factor, from the start of its own block
  const double* values;
};

struct Routines {
  void (*multiply)(Sparse matrix, const Strands* x, int x_width, Strands* product, int width);
  void (*combine)(int size, double keep, Strands* sum, double a, const Strands* x, double b,
                  const Strands* y);
  void (*add_multiples)(int size, const Strands& factors, const double* vector, Strands* sum);
};

extern const Routines portable;
extern const Routines avx2;

}  // namespace twocol::sheaf_loops
