// Built twice. The AVX2 build renames Eigen's namespace, so that the two share no code.
#include "numerics/block_elimination.hpp"

#include <Eigen/Core>
#include <cstddef>
#include <utility>

namespace twocol::elimination {
namespace {

template <int Rows, int Columns>
using Matrix = Eigen::Matrix<double, Rows, Columns, Eigen::RowMajor>;
template <int Columns>
using Row = Matrix<1, Columns>;
template <class M>
using View = Eigen::Map<M, Eigen::Aligned32>;

#ifdef TWOCOL_AVX2_OBJECT
using Held = HeldStrands<FourLanes>;
#else
using Held = HeldStrands<TwoLanes>;
#endif

/// The factors outgrow the caches, and the processor does not foresee the gaps between them.
template <int Size>
void prefetch(const double (&values)[Size]) {
  constexpr int line = 8;
#pragma GCC unroll 64
  for (int k = 0; k < Size; k += line) __builtin_prefetch(values + k);
}

/// Reads on through factors that will be needed soon. Those of a whole period come from memory,
/// which is three times as fast if the requests are spread out, and go to the second cache.
struct Lookahead {
  static constexpr int blocks = 3;

  const double* place;

  void advance(int count) {
    __builtin_prefetch(place, 0, 2);
    place += count;
  }
};

/// For blocks of n by n.
template <int n>
struct Elimination {
  static constexpr WorkingRow places{n};
  static constexpr int coupled = places.coupled;
  static constexpr bool last_is_apart = coupled < n;
  static constexpr int padded = in_whole_registers(n);

  using WorkingRows = Matrix<n, places.length>;
  using Upper = Matrix<n, 2 * coupled>;
  using Square = Matrix<n, padded>;
  using Columns = Eigen::Map<Eigen::Matrix<double, n, n>>;

  /// Square blocks lie by columns, with room to read the last in whole vector registers.
  struct alignas(Register) Factors {
    double upper[n * 2 * coupled];         // P and Q, side by side
    double inverse[(n - 1) * n + padded];  // of C, after elimination
    double lower[(n - 1) * n + padded];    // B, after elimination
  };

  /// `Count` entries of row r, from column `First` on.
  template <int First, int Count>
  static auto part(auto& rows, int r) {
    return rows.template block<1, Count>(r, First);
  }

  /// Gauss-Jordan inversion in place. Pivots are the largest entries relative to their scaled row.
  /// Returns the sign of the determinant, or 0 if there is no pivot.
  static int invert(Square& a, const Row<padded>& scale, Columns inverse, Lookahead& ahead) {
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
      for (int line = 0; line < 8; ++line) ahead.advance(sizeof(Factors) / sizeof(double) / n / 8);
      pivot_row[k] = p;
      weight(p) = 0;
      sign = a(p, k) < 0 ? -sign : sign;

      // Column k is finished, so it takes the next column of the inverse.
      Row<padded> unit = Row<padded>::Zero();
      unit(k) = 1;
      const Row<padded> keep = Row<padded>::Ones() - unit;
      const Row<padded> pivot = (a.row(p).cwiseProduct(keep) + unit) * (1 / a(p, k));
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
  static void eliminate_far(const Layout& layout, const double* far_values,
                            const Factors& second_below, WorkingRows& work) {
    const View<const Upper> upper(second_below.upper);
    for (int e = 0; e < layout.far_count;) {
      const int row = layout.far[e].row;
      Row<2 * coupled> sum = part<0, 2 * coupled>(work, row);
      for (; e < layout.far_count && layout.far[e].row == row; ++e) {
        sum -= far_values[e] * upper.row(layout.far[e].column);
      }
      part<0, 2 * coupled>(work, row) = sum;
    }
  }

  /// Removes B from the working rows by means of block row i - 1.
  static void eliminate_near(const Factors& below, WorkingRows& work) {
    const View<const Upper> upper(below.upper);
    for (int r = 0; r < n; ++r) {
      Row<2 * coupled> sum = part<coupled, 2 * coupled>(work, r);
#pragma GCC unroll 16
      for (int k = 0; k < coupled; ++k) sum -= work(r, k) * upper.row(k);
      if constexpr (last_is_apart) sum -= work(r, places.last_of_b) * upper.row(coupled);
      part<coupled, 2 * coupled>(work, r) = sum;
    }
  }

  /// Divides the working rows by C, and returns the sign of its determinant.
  static int normalise(const WorkingRows& work, const double* scales, Factors& factors,
                       Lookahead& ahead) {
    Columns lower(factors.lower);
    Square diagonal;
    for (int r = 0; r < n; ++r) {
      part<0, coupled>(lower, r) = part<0, coupled>(work, r);
      if constexpr (last_is_apart) {
        lower(r, coupled) = work(r, places.last_of_b);
        part<coupled, register_size>(diagonal, r) =
            work(r, places.last_of_c) * Row<register_size>(1, 0, 0, 0);
      } else {
        part<padded - register_size, register_size>(diagonal, r).setZero();
      }
      part<0, coupled>(diagonal, r) = part<coupled, coupled>(work, r);
    }
    Row<padded> scale = Row<padded>::Zero();
    scale.template head<n>() = Eigen::Map<const Row<n>>(scales);

    const Columns inverse(factors.inverse);
    const int sign = invert(diagonal, scale, inverse, ahead);
    if (sign == 0) return 0;

    View<Upper> upper(factors.upper);
    for (int r = 0; r < n; ++r) {
      Row<2 * coupled> sum = Row<2 * coupled>::Zero();
#pragma GCC unroll 16
      for (int k = 0; k < n; ++k) sum += inverse(r, k) * part<2 * coupled, 2 * coupled>(work, k);
      upper.row(r) = sum;
    }
    return sign;
  }

  __attribute__((flatten)) static int factorise(Layout layout, const double* values, int stride,
                                                const double* scales, Register* room,
                                                double* far_values, int* signs) {
    auto* factors = reinterpret_cast<Factors*>(room);
    WorkingRows work;
    values += std::ptrdiff_t{layout.first} * stride;
    scales += std::ptrdiff_t{layout.first} * layout.width;
    far_values += std::ptrdiff_t{layout.first} * layout.far_count;
    for (int i = layout.first; i < layout.blocks; ++i) {
      Lookahead ahead{factors[i + 1 < layout.blocks ? i + 1 : i].upper};
      work.setZero();
      for (int e = 0; e < layout.near_count; ++e) {
        work.data()[layout.near[e].position] = values[layout.near[e].entry];
      }
      for (int e = 0; e < layout.far_count; ++e) far_values[e] = values[layout.far[e].entry];

      if (i >= 2) eliminate_far(layout, far_values, factors[i - 2], work);
      if (i >= 1) eliminate_near(factors[i - 1], work);
      signs[i] = normalise(work, scales, factors[i], ahead);
      if (signs[i] == 0) return i;

      values += stride;
      scales += layout.width;
      far_values += layout.far_count;
    }
    return -1;
  }

  /// The product of a block with x. The padding that follows it means nothing.
  static Row<padded> times(const double* block, const double* x) {
    const auto term = [&](int k) -> Row<padded> {
      return Eigen::Map<const Row<padded>>(block + std::ptrdiff_t{k} * n) * x[k];
    };
    Row<padded> sums[2] = {term(n - 1), Row<padded>::Zero()};
#pragma GCC unroll 16
    for (int k = 0; k < n - 1; ++k) sums[k % 2] += term(k);
    return sums[0] + sums[1];
  }

  __attribute__((flatten)) static void solve(Layout layout, const Register* room,
                                             const double* far_values, double* b) {
    const auto* factors = reinterpret_cast<const Factors*>(room);
    const auto x = [&](int i) { return Eigen::Map<Row<n>>(b + std::ptrdiff_t{i} * layout.width); };
    for (int i = 0; i < layout.first; ++i) x(i).setZero();
    far_values += std::ptrdiff_t{layout.first} * layout.far_count;
    for (int i = layout.first; i < layout.blocks; ++i, far_values += layout.far_count) {
      if (i + 1 < layout.blocks) {
        prefetch(factors[i + 1].inverse);
        prefetch(factors[i + 1].lower);
      }
      Row<n> rest = x(i);
      for (int e = 0; i >= 2 && e < layout.far_count; ++e) {
        rest(layout.far[e].row) -= far_values[e] * x(i - 2)(layout.far[e].column);
      }
      if (i >= 1) rest -= times(factors[i].lower, x(i - 1).data()).template head<n>();
      x(i) = times(factors[i].inverse, rest.data()).template head<n>();
    }

    Row<2 * coupled> above = Row<2 * coupled>::Zero();  // x[i+1] and x[i+2]
    for (int i = layout.blocks - 1; i >= 0; --i) {
      if (i >= 1) prefetch(factors[i - 1].upper);
      const View<const Upper> upper(factors[i].upper);
      for (int r = 0; r < n; ++r) x(i)(r) -= upper.row(r).dot(above);
      above.template tail<coupled>() = above.template head<coupled>();
      above.template head<coupled>() = x(i).template head<coupled>();
    }
  }

  /// sum -= block x, or with `Subtracts` false sum = block x, from row `First` on. The block has
  /// `Count` columns; as many rows are worked on together as the registers hold.
  template <bool Subtracts, int Count, int RowStride, int ColumnStride, int First = 0>
  static void apply(const double* block, const Strands* x, Strands* sum, Lookahead& ahead) {
    constexpr int most = 10 / Held::count;
    constexpr int rows = n - First < most ? n - First : most;
    Held sums[rows];
    TWOCOL_UNROLL
    for (int r = 0; Subtracts && r < rows; ++r) sums[r] = Held::load(sum[First + r]);
#pragma GCC unroll 1
    for (int k = 0; k < Count; ++k) {
      const Held column = Held::load(x[k]);
      ahead.advance(rows);
      TWOCOL_UNROLL
      for (int r = 0; r < rows; ++r) {
        const double entry = block[(First + r) * RowStride + k * ColumnStride];
        Subtracts ? sums[r].subtract(entry, column) : sums[r].add(entry, column);
      }
    }
    TWOCOL_UNROLL
    for (int r = 0; r < rows; ++r) sums[r].store(sum[First + r]);
    if constexpr (First + rows < n) {
      apply<Subtracts, Count, RowStride, ColumnStride, First + rows>(block, x, sum, ahead);
    }
  }

  __attribute__((flatten)) static void solve_many(Layout layout, const Register* room,
                                                  const double* far_values, Strands* b) {
    const auto* factors = reinterpret_cast<const Factors*>(room);
    const auto x = [&](int i) { return b + std::ptrdiff_t{i} * layout.width; };
    Strands rest[n];
    for (int i = 0; i < layout.blocks; ++i, far_values += layout.far_count) {
      Lookahead ahead{
          factors[i + Lookahead::blocks < layout.blocks ? i + Lookahead::blocks : i].inverse};
      for (int r = 0; r < n; ++r) Held::load(x(i)[r]).store(rest[r]);
      for (int e = 0; e < layout.far_count; ++e) {
        Held entry = Held::load(rest[layout.far[e].row]);
        entry.subtract(far_values[e], Held::load(x(i - 2)[layout.far[e].column]));
        entry.store(rest[layout.far[e].row]);
      }
      apply<true, n, 1, n>(factors[i].lower, x(i - 1), rest, ahead);
      apply<false, n, 1, n>(factors[i].inverse, rest, x(i), ahead);
    }
    for (int i = layout.blocks - 1; i >= 0; --i) {
      Lookahead ahead{factors[i >= Lookahead::blocks ? i - Lookahead::blocks : i].upper};
      apply<true, coupled, 2 * coupled, 1>(factors[i].upper, x(i + 1), x(i), ahead);
      apply<true, coupled, 2 * coupled, 1>(factors[i].upper + coupled, x(i + 2), x(i), ahead);
    }
  }

  static constexpr Routines routines{sizeof(Factors) / sizeof(Register), factorise, solve,
                                     solve_many};
};

template <int... Extra>
constexpr RoutinesBySize routines_of(std::integer_sequence<int, Extra...> /*extra*/) {
  return {Elimination<smallest_size + Extra>::routines...};
}

using ExtraUnknowns = std::make_integer_sequence<int, std::tuple_size_v<RoutinesBySize>>;

}  // namespace

#ifdef TWOCOL_AVX2_OBJECT
const RoutinesBySize avx2 = routines_of(ExtraUnknowns{});
#else
const RoutinesBySize portable = routines_of(ExtraUnknowns{});
#endif

}  // namespace twocol::elimination
