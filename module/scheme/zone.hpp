// The vocabulary in which the equations are written.
//
// A term is a struct whose `of(z)` gives its value in zone z. The terms listed in system.hpp are
// evaluated once a zone and stored with their derivatives; `at`, `below` and `above` read them.
// A Zone stands for as many zones as Real has lanes, so conditions are written with select().
// A named constant that multiplies a term is copied, as double{c}: a GPU cannot refer to it.
// Equations, sections and tables are cited by their numbers in Stökl (2008, A&A 490, 1181).
#pragma once

#include <type_traits>

#include "numerics/dual.hpp"
#include "physics/microphysics.hpp"
#include "scheme/assembly/derivatives.hpp"
#include "scheme/coefficients.hpp"
#include "scheme/state.hpp"

#define TWOCOL_TERM TWOCOL_INLINE static auto
#define TWOCOL_LAZY [&]() __attribute__((always_inline))

namespace twocol {

template <class... Terms>
struct List {};

/// Terms that one kernel evaluates, in this order. It also covers `Before` and `After` zones beyond
/// those whose equations are wanted, for later stages to read.
template <int Before, int After, class... Terms>
struct Stage : List<Terms...> {
  static constexpr int before = Before;
  static constexpr int after = After;
};

/// `Layout` says where the terms are stored, and its Data holds the arrays: see assembly/.
template <class Layout>
struct Zone {
  using Real = typename Layout::Real;
  static constexpr Derivatives derivatives = Layout::derivatives;

  const typename Layout::Data& data;
  int row;

  [[nodiscard]] TWOCOL_INLINE const Coefficients& constants() const { return data.constants; }

  /// Number k of a stored term: its value, and then its derivatives.
  template <class Term, int Offset = 0>
  [[nodiscard]] TWOCOL_INLINE auto& stored(int k) const {
    return data.term(row + Offset, Layout::template start<Term, Offset>() + k);
  }

  /// Zones beyond the ends borrow the nearest one's data. No equation depends on them.
  [[nodiscard]] TWOCOL_INLINE int source(int l) const {
    const int zone = data.lanes.zone(row, l);
    return zone < 0 ? 0 : (zone < data.lanes.zones ? zone : data.lanes.zones - 1);
  }
  /// Column k of an array by zone.
  [[nodiscard]] TWOCOL_INLINE Real gather(const auto& array, int k) const {
    Real x{};
    for (int l = 0; l < lane_count<Real>; ++l) set_lane(x, l, array(source(l), k));
    return x;
  }

  [[nodiscard]] TWOCOL_INLINE Real number() const { return data.lanes.template numbers<Real>(row); }
  [[nodiscard]] TWOCOL_INLINE double top() const { return data.lanes.zones - 1; }
  [[nodiscard]] TWOCOL_INLINE auto is_base() const { return number() == 0.0; }
  [[nodiscard]] TWOCOL_INLINE auto is_surface() const { return number() == top(); }
  [[nodiscard]] TWOCOL_INLINE auto has_cell() const { return number() > 0.0 && number() <= top(); }
  /// The base, if convection may cross it.
  [[nodiscard]] TWOCOL_INLINE auto is_inlet() const {
    return number() == (constants().open_base ? 0.0 : -0.5);
  }
  [[nodiscard]] TWOCOL_INLINE auto is_above_inlet() const {
    return number() == (constants().open_base ? 1.0 : -0.5);
  }
  /// True for the faces between two cells.
  [[nodiscard]] TWOCOL_INLINE auto is_open() const { return number() > 0.0 && number() < top(); }
};

/// Unknown K as a term. Only its value is stored, since its derivative is known.
template <int K>
struct Unknown {
  static constexpr int place = K;
  TWOCOL_TERM of(auto z) {
    using Real = typename decltype(z)::Real;
    const Real value = z.gather(z.data.state, K);
    if constexpr (decltype(z)::derivatives == Derivatives::along) {
      const Real change = z.gather(z.data.change, K);
      return Dual<Real, 1>{value, {K < unknown::logarithmic_count ? value * change : change}};
    } else {
      return Dual<Real, 0>{value, {}};
    }
  }
};

/// Bits of a Pattern count the unknowns of five zones, from two below to two above. Each zone has
/// this many, so a term has the same pattern in a system of any size.
inline constexpr int most_unknowns = 25;

/// The unknown at `place` of the zone `offset` further out.
TWOCOL_INLINE constexpr Pattern unknown_bit(int place, int offset = 0) {
  return Pattern{1} << ((2 + offset) * most_unknowns + place);
}

/// The unknowns from `place` on, of the zones from `offset` outward.
TWOCOL_INLINE constexpr Pattern unknowns_from(int place, int offset) {
  Pattern all = 0;
  for (; offset <= 2; ++offset) all |= unknown_bit(0, offset + 1) - unknown_bit(place, offset);
  return all;
}

template <class Term, class Layout>
using TermType = decltype(Term::of(std::declval<Zone<Layout>>()));

/// A stored term, `Offset` zones further out.
template <class Term, int Offset = 0, class Layout>
TWOCOL_INLINE auto at(Zone<Layout> z) {
  using Real = typename Layout::Real;
  const Real value = z.template stored<Term, Offset>(0);
  constexpr bool is_unknown = requires { Term::place; };
  if constexpr (Layout::derivatives == Derivatives::none ||
                (Layout::derivatives == Derivatives::by_reference && is_unknown)) {
    return Dual<Real, 0>{value, {}};
  } else if constexpr (Layout::derivatives == Derivatives::along) {
    return Dual<Real, 1>{value, {z.template stored<Term, Offset>(1)}};
  } else if constexpr (is_unknown) {
    constexpr Pattern pattern = unknown_bit(Term::place, Offset);
    constexpr bool logarithmic = Term::place < unknown::logarithmic_count;
    return Dual<Real, pattern>{value, {logarithmic ? value : broadcast<Real>(1)}};
  } else {
    constexpr Pattern own = TermType<Term, Layout>::pattern;
    constexpr Pattern moved =
        (Offset < 0 ? own >> most_unknowns : own << (Offset * most_unknowns)) &
        unknowns_from(0, -2);
    static_assert(Offset >= -1 && derivative_count<moved> == derivative_count<own>,
                  "the term reaches beyond the five-point stencil");
    Dual<Real, moved> x{value, {}};
    TWOCOL_UNROLL
    for (int k = 0; k < derivative_count<own>; ++k) {
      x.derivative[k] = z.template stored<Term, Offset>(k + 1);
    }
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

/// `term()`, or zero without the work if a parameter has switched it off.
TWOCOL_INLINE auto only_if(bool is_on, const auto& term) {
  return is_on ? term() : decltype(term()){};
}

/// A conserved term less the value that the time formula subtracts from it.
template <class Term, class Layout>
TWOCOL_INLINE auto change_of(Zone<Layout> z) {
  constexpr int index = Layout::template conserved_index<Term>();
  const auto reference = z.gather(z.data.reference, index);
  if constexpr (Layout::derivatives == Derivatives::along) {
    const auto change = z.gather(z.data.reference_change, index);
    return at<Term>(z) - Dual<typename Layout::Real, 1>{reference, {change}};
  } else if constexpr (Layout::derivatives == Derivatives::by_reference) {
    using Real = typename Layout::Real;
    return at<Term>(z) - Dual<Real, unknown_bit(index)>{reference, {broadcast<Real>(1)}};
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
