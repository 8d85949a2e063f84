// Built twice. The AVX2 build renames Eigen's namespace, so that the two share no code.
#include "numerics/block_elimination.hpp"

#include <Eigen/Core>
#include <cstddef>

namespace twocol::elimination {
namespace {

constexpr int n = block_size;
constexpr int coupled = coupled_size;

template <int Rows, int Columns>
using Matrix = Eigen::Matrix<double, Rows, Columns, Eigen::RowMajor>;
template <int Columns>
using Row = Matrix<1, Columns>;
template <class M>
using View = Eigen::Map<M, Eigen::Aligned32>;

using WorkingRows = Matrix<n, row_length>;
using Upper = Matrix<n, 2 * coupled>;
using Square = Matrix<n, padded_size>;
using Columns = Eigen::Map<Eigen::Matrix<double, n, n>>;

/// The factors outgrow the caches, and the processor does not foresee the gaps between them.
template <int Size>
void prefetch(const double (&values)[Size]) {
  constexpr int line = 8;
#pragma GCC unroll 40
  for (int k = 0; k < Size; k += line) __builtin_prefetch(values + k);
}

/// Gauss-Jordan inversion in place. Pivots are the largest entries relative to their scaled row.
/// Returns the sign of the determinant, or 0 if there is no pivot.
int invert(Square& a, const Row<padded_size>& scale, Columns inverse) {
  Row<n> weight;
  for (int r = 0; r < n; ++r) {
    const double largest = a.row(r).cwiseAbs().cwiseProduct(scale).maxCoeff();
    if (__builtin_isnormal(largest) == 0) return 0;
    weight(r) = 1 / largest;
  }

  int pivot_row[n];
  int sign = 1;
#pragma GCC unroll 13
  for (int k = 0; k < n; ++k) {
    int p = 0;
    double best = 0;
    for (int r = 0; r < n; ++r) {
      const double size = __builtin_fabs(a(r, k)) * weight(r);
      p = size > best ? r : p;
      best = size > best ? size : best;
    }
    if (__builtin_isnormal(best) == 0) return 0;
    pivot_row[k] = p;
    weight(p) = 0;
    sign = a(p, k) < 0 ? -sign : sign;

    // Column k is finished, so it takes the next column of the inverse.
    Row<padded_size> unit = Row<padded_size>::Zero();
    unit(k) = 1;
    const Row<padded_size> keep = Row<padded_size>::Ones() - unit;
    const Row<padded_size> pivot = (a.row(p).cwiseProduct(keep) + unit) * (1 / a(p, k));
    for (int r = 0; r < n; ++r) a.row(r) = a.row(r).cwiseProduct(keep) - a(r, k) * pivot;
    a.row(p) = pivot;
  }

  for (int k = 0; k < n; ++k) {
    for (int j = 0; j < n; ++j) inverse(k, pivot_row[j]) = a(pivot_row[k], j);
    for (int j = 0; j < k; ++j) sign = pivot_row[j] > pivot_row[k] ? -sign : sign;
  }
  return sign;
}

/// Removes A from the working rows by means of block row i - 2.
void eliminate_far(const Layout& layout, const double* far_values, const Factors& second_below,
                   WorkingRows& work) {
  const View<const Upper> upper(second_below.upper);
  for (int e = 0; e < layout.far_count;) {
    const int row = layout.far[e].row;
    Row<2 * coupled> sum = work.row(row).head<2 * coupled>();
    for (; e < layout.far_count && layout.far[e].row == row; ++e) {
      sum -= far_values[e] * upper.row(layout.far[e].column);
    }
    work.row(row).head<2 * coupled>() = sum;
  }
}

/// Removes B from the working rows by means of block row i - 1.
void eliminate_near(const Factors& below, WorkingRows& work) {
  const View<const Upper> upper(below.upper);
  for (int r = 0; r < n; ++r) {
    Row<2 * coupled> sum = work.row(r).segment<2 * coupled>(coupled);
#pragma GCC unroll 12
    for (int k = 0; k < coupled; ++k) sum -= work(r, k) * upper.row(k);
    work.row(r).segment<2 * coupled>(coupled) = sum - work(r, last_of_b) * upper.row(coupled);
  }
}

/// Divides the working rows by C.
bool normalise(const WorkingRows& work, const double* scales, Factors& factors) {
  Columns lower(factors.lower);
  Square diagonal;
  for (int r = 0; r < n; ++r) {
    lower.row(r).head<coupled>() = work.row(r).head<coupled>();
    lower(r, coupled) = work(r, last_of_b);
    diagonal.row(r).head<coupled>() = work.row(r).segment<coupled>(coupled);
    diagonal.row(r).tail<padded_size - coupled>() = work(r, last_of_c) * Row<4>(1, 0, 0, 0);
  }
  Row<padded_size> scale = Row<padded_size>::Zero();
  scale.head<n>() = Eigen::Map<const Row<n>>(scales);

  const Columns inverse(factors.inverse);
  factors.determinant_sign = invert(diagonal, scale, inverse);
  if (factors.determinant_sign == 0) return false;

  View<Upper> upper(factors.upper);
  for (int r = 0; r < n; ++r) {
    Row<2 * coupled> sum = Row<2 * coupled>::Zero();
#pragma GCC unroll 13
    for (int k = 0; k < n; ++k)
      sum += inverse(r, k) * work.row(k).segment<2 * coupled>(2 * coupled);
    upper.row(r) = sum;
  }
  return true;
}

__attribute__((flatten)) int factorise(Layout layout, const double* values, int stride,
                                       const double* scales, Factors* factors, double* far_values) {
  WorkingRows work;
  values += std::ptrdiff_t{layout.first} * stride;
  scales += std::ptrdiff_t{layout.first} * n;
  far_values += std::ptrdiff_t{layout.first} * layout.far_count;
  for (int i = layout.first; i < layout.blocks; ++i) {
    prefetch(factors[i].lower);
    prefetch(factors[i].inverse);
    work.setZero();
    for (int e = 0; e < layout.near_count; ++e) {
      work.data()[layout.near[e].position] = values[layout.near[e].entry];
    }
    for (int e = 0; e < layout.far_count; ++e) far_values[e] = values[layout.far[e].entry];

    if (i >= 2) eliminate_far(layout, far_values, factors[i - 2], work);
    if (i >= 1) eliminate_near(factors[i - 1], work);
    prefetch(factors[i].upper);
    if (!normalise(work, scales, factors[i])) return i;

    values += stride;
    scales += n;
    far_values += layout.far_count;
  }
  return -1;
}

/// The product of a block with x, followed by three numbers that mean nothing.
Row<padded_size> times(const double* block, const double* x) {
  const auto term = [&](int k) -> Row<padded_size> {
    return Eigen::Map<const Row<padded_size>>(block + std::ptrdiff_t{k} * n) * x[k];
  };
  Row<padded_size> sums[2] = {term(coupled), Row<padded_size>::Zero()};
#pragma GCC unroll 12
  for (int k = 0; k < coupled; ++k) sums[k % 2] += term(k);
  return sums[0] + sums[1];
}

__attribute__((flatten)) void solve(Layout layout, const Factors* factors, const double* far_values,
                                    double* b) {
  Eigen::Map<Matrix<Eigen::Dynamic, n>> x(b, layout.blocks, n);
  x.topRows(layout.first).setZero();
  far_values += std::ptrdiff_t{layout.first} * layout.far_count;
  for (int i = layout.first; i < layout.blocks; ++i, far_values += layout.far_count) {
    if (i + 1 < layout.blocks) {
      prefetch(factors[i + 1].inverse);
      prefetch(factors[i + 1].lower);
    }
    Row<n> rest = x.row(i);
    for (int e = 0; i >= 2 && e < layout.far_count; ++e) {
      rest(layout.far[e].row) -= far_values[e] * x(i - 2, layout.far[e].column);
    }
    if (i >= 1) rest -= times(factors[i].lower, x.row(i - 1).data()).head<n>();
    x.row(i) = times(factors[i].inverse, rest.data()).head<n>();
  }

  Row<2 * coupled> above = Row<2 * coupled>::Zero();  // x[i+1] and x[i+2]
  for (int i = layout.blocks - 1; i >= 0; --i) {
    if (i >= 1) prefetch(factors[i - 1].upper);
    const View<const Upper> upper(factors[i].upper);
    for (int r = 0; r < n; ++r) x(i, r) -= upper.row(r).dot(above);
    above.tail<coupled>() = above.head<coupled>();
    above.head<coupled>() = x.row(i).head<coupled>();
  }
}

}  // namespace

#ifdef TWOCOL_AVX2_OBJECT
const Routines avx2{factorise, solve};
#else
const Routines portable{factorise, solve};
#endif

}  // namespace twocol::elimination
