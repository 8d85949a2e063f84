#define TWOCOL_AVX2_OBJECT
#define Eigen EigenForAvx2                 // NOLINT(readability-identifier-naming)
#include "numerics/block_elimination.cpp"  // NOLINT(bugprone-suspicious-include)
