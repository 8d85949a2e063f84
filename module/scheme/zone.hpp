// The vocabulary in which the equations are written.
//
// A term is a struct whose `of(z)` gives its value in zone z. The terms listed in system.hpp are
// evaluated once a zone and stored with their derivatives; `at`, `below` and `above` read them.
// A Zone stands for as many zones as Real has lanes, so conditions are written with select().
// A named constant that multiplies a term is copied, as double{c}: a GPU cannot refer to it.
#pragma once

#include <cstddef>
#include <type_traits>

#include "numerics/dual.hpp"
#include "physics/microphysics.hpp"
#include "scheme/coefficients.hpp"
#include "scheme/state.hpp"

#define TWOCOL_TERM TWOCOL_INLINE static auto

namespace twocol {

/// What a kernel works out besides values.
enum class Derivatives {
  none,
  along,  // one given change of the state and the references
  all,    // the Jacobian
};

/// What a kernel reads and writes.
struct KernelData {
  Coefficients constants;
  double rate[conserved_count];
  int zones;
  int rows;                        // lane l of row j is zone l * rows + j
  int record_size;                 // stored numbers a row
  const double* state;             // [zone][unknown]
  const double* reference;         // [zone][conserved quantity]
  const double* change;            // of the state, for Derivatives::along
  const double* reference_change;  // the same of the references
  const GasState* gas;             // [zone][column]
  const OpacityState* opacity;     // [zone][column]
  const double*
      particle_ratio;  // [zone]; particles a gram of ionised gas, above the face over below
  double* terms;       // [row][stored number][lane]
  double* residual;    // [zone][equation]
  double* jacobian;    // [zone][entry]
};

template <class... Terms>
struct List {};

template <class Layout>
struct Zone {
  using Real = typename Layout::Real;
  static constexpr Derivatives derivatives = Layout::derivatives;

  const KernelData& data;
  int row;

  [[nodiscard]] TWOCOL_INLINE const Coefficients& constants() const { return data.constants; }
  [[nodiscard]] TWOCOL_INLINE Real* record(int offset = 0) const {
    return reinterpret_cast<Real*>(data.terms) + std::ptrdiff_t{row + offset} * data.record_size;
  }
  [[nodiscard]] TWOCOL_INLINE int index(int l) const { return l * data.rows + row; }
  /// Zones beyond the ends borrow the nearest one's data. No equation depends on them.
  [[nodiscard]] TWOCOL_INLINE std::ptrdiff_t source(int l) const {
    return index(l) < 0 ? 0 : (index(l) < data.zones ? index(l) : data.zones - 1);
  }
  [[nodiscard]] TWOCOL_INLINE Real gather(const double* first, int stride) const {
    Real x{};
    for (int l = 0; l < lane_count<Real>; ++l) set_lane(x, l, first[source(l) * stride]);
    return x;
  }

  [[nodiscard]] TWOCOL_INLINE Real number() const {
    Real first{};
    for (int l = 0; l < lane_count<Real>; ++l) set_lane(first, l, l);
    return first * static_cast<double>(data.rows) + static_cast<double>(row);
  }
  [[nodiscard]] TWOCOL_INLINE double top() const { return data.zones - 1; }
  [[nodiscard]] TWOCOL_INLINE auto is_base() const { return number() == 0.0; }
  [[nodiscard]] TWOCOL_INLINE auto is_surface() const { return number() == top(); }
  [[nodiscard]] TWOCOL_INLINE auto has_cell() const { return number() > 0.0 && number() <= top(); }
  /// True for the faces that matter can cross.
  [[nodiscard]] TWOCOL_INLINE auto is_open() const { return number() > 0.0 && number() < top(); }
};

/// Unknown K as a term. Only its value is stored, since its derivative is known.
template <int K>
struct Unknown {
  static constexpr int place = K;
  TWOCOL_TERM of(auto z) {
    using Real = typename decltype(z)::Real;
    const Real value = z.gather(z.data.state + K, block_size);
    if constexpr (decltype(z)::derivatives == Derivatives::along) {
      const Real change = z.gather(z.data.change + K, block_size);
      return Dual<Real, 1>{value, {K < unknown::logarithmic_count ? value * change : change}};
    } else {
      return Dual<Real, 0>{value, {}};
    }
  }
};

/// Bits of a Pattern count the unknowns of five zones, from two below to two above.
inline constexpr int own_zone_bit = 2 * block_size;

template <class Term, class Layout>
using TermType = decltype(Term::of(std::declval<Zone<Layout>>()));

/// A stored term, `Offset` zones further out.
template <class Term, int Offset = 0, class Layout>
TWOCOL_INLINE auto at(Zone<Layout> z) {
  using Real = typename Layout::Real;
  const Real* stored = z.record(Offset) + Layout::template start<Term>();
  if constexpr (Layout::derivatives == Derivatives::none) {
    return Dual<Real, 0>{stored[0], {}};
  } else if constexpr (Layout::derivatives == Derivatives::along) {
    return Dual<Real, 1>{stored[0], {stored[1]}};
  } else if constexpr (requires { Term::place; }) {
    constexpr Pattern pattern = Pattern{1} << (own_zone_bit + Offset * block_size + Term::place);
    constexpr bool logarithmic = Term::place < unknown::logarithmic_count;
    return Dual<Real, pattern>{stored[0], {logarithmic ? stored[0] : broadcast<Real>(1)}};
  } else {
    constexpr Pattern own = TermType<Term, Layout>::pattern;
    constexpr Pattern moved = Offset < 0 ? own >> block_size : own << (Offset * block_size);
    static_assert(Offset >= -1 && derivative_count<moved> == derivative_count<own>,
                  "the term reaches beyond the five-point stencil");
    Dual<Real, moved> x{stored[0], {}};
#pragma GCC unroll 64
    for (int k = 0; k < derivative_count<own>; ++k) x.derivative[k] = stored[k + 1];
    return x;
  }
}

template <class Term>
TWOCOL_INLINE auto below(auto z) {
  return at<Term, -1>(z);
}
template <class Term>
TWOCOL_INLINE auto above(auto z) {
  return at<Term, 1>(z);
}

/// Difference and mean of a face term over the zone's cell.
template <class Term>
TWOCOL_INLINE auto across_cell(auto z) {
  return at<Term>(z) - below<Term>(z);
}
template <class Term>
TWOCOL_INLINE auto cell_mean(auto z) {
  return 0.5 * (at<Term>(z) + below<Term>(z));
}

/// Difference and mean of a cell term over the zone's face.
template <class Term>
TWOCOL_INLINE auto across_face(auto z) {
  return above<Term>(z) - at<Term>(z);
}
template <class Term>
TWOCOL_INLINE auto face_mean(auto z) {
  return 0.5 * (above<Term>(z) + at<Term>(z));
}

/// Updraft minus downdraft.
template <template <Column> class Term>
TWOCOL_INLINE auto contrast(auto z) {
  return at<Term<up>>(z) - at<Term<down>>(z);
}

/// The mean over the sphere.
TWOCOL_INLINE auto sphere_mean(auto z, const auto& in_updraft, const auto& in_downdraft) {
  return z.constants().fraction[up] * in_updraft + z.constants().fraction[down] * in_downdraft;
}
template <template <Column> class Term>
TWOCOL_INLINE auto sphere_mean(auto z) {
  return sphere_mean(z, at<Term<up>>(z), at<Term<down>>(z));
}

/// What column c loses, scaled to the whole sphere, when `flow` passes from updraft to downdraft.
template <Column c>
TWOCOL_INLINE auto lost_by(auto z, const auto& flow) {
  return (c == up ? 1 : -1) / z.constants().fraction[c] * flow;
}

/// A conserved term less the value that the time formula subtracts from it.
template <class Term, class Layout>
TWOCOL_INLINE auto change_of(Zone<Layout> z) {
  constexpr int index = Layout::template conserved_index<Term>();
  const auto reference = z.gather(z.data.reference + index, conserved_count);
  if constexpr (Layout::derivatives == Derivatives::along) {
    const auto change = z.gather(z.data.reference_change + index, conserved_count);
    return at<Term>(z) - Dual<typename Layout::Real, 1>{reference, {change}};
  } else {
    return at<Term>(z) - reference;
  }
}

template <class Term, class Layout>
TWOCOL_INLINE double rate_of(Zone<Layout> z) {
  return z.data.rate[Layout::template conserved_index<Term>()];
}

/// The time derivative of a conserved term, following the grid.
template <class Term>
TWOCOL_INLINE auto d_dt(auto z) {
  return rate_of<Term>(z) * change_of<Term>(z);
}

}  // namespace twocol
