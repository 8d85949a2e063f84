#define TWOCOL_AVX2_OBJECT
#include "numerics/sheaf_loops.cpp"  // NOLINT(bugprone-suspicious-include)
