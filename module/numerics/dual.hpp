// Forward automatic differentiation with the sparsity in the type. A Dual carries only the
// derivatives that can be non-zero, so no time is spent on zeros and no pattern is kept by hand.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "numerics/lanes.hpp"

namespace twocol {

/// Bit k is set if a quantity depends on variable k. Patterns exist only while compiling.
using Pattern = __uint128_t;

template <Pattern P>
inline constexpr int derivative_count = __builtin_popcountll(static_cast<std::uint64_t>(P)) +
                                        __builtin_popcountll(static_cast<std::uint64_t>(P >> 64));

template <class Real, Pattern P>
struct Dual {
  using Lanes = Real;
  static constexpr Pattern pattern = P;

  Real value;
  Real derivative[derivative_count<P> + 1];  // by rising bit; the spare one allows P = 0
};

template <class T>
concept IsDual = requires {
  T::pattern;
};

namespace dual_detail {

/// The K-th lowest set bit of P.
template <Pattern P, std::size_t K>
inline constexpr Pattern bit = bit<(P & (P - 1)), K - 1>;
template <Pattern P>
inline constexpr Pattern bit<P, 0> = P&(~P + 1);

/// Where a Dual of pattern P keeps the derivative for Bit.
template <Pattern P, Pattern Bit>
inline constexpr int slot = derivative_count<(P & (Bit - 1))>;

template <class Real, Pattern A, Pattern B, std::size_t... K>
TWOCOL_INLINE Dual<Real, A | B> chain(Real value, Real by_a, const Dual<Real, A>& a, Real by_b,
                                      const Dual<Real, B>& b, std::index_sequence<K...> /*k*/) {
  [[maybe_unused]] constexpr Pattern P = A | B;
  static_cast<void>(by_a);
  static_cast<void>(by_b);
  return {value,
          {((B & bit<P, K>) == 0   ? by_a * a.derivative[slot<A, bit<P, K>>]
            : (A & bit<P, K>) == 0 ? by_b * b.derivative[slot<B, bit<P, K>>]
                                   : by_a * a.derivative[slot<A, bit<P, K>>] +
                                         by_b * b.derivative[slot<B, bit<P, K>>])...}};
}

template <class Mask, class Real, Pattern A, Pattern B, std::size_t... K>
TWOCOL_INLINE Dual<Real, A | B> select(Mask mask, const Dual<Real, A>& a, const Dual<Real, B>& b,
                                       std::index_sequence<K...> /*k*/) {
  [[maybe_unused]] constexpr Pattern P = A | B;
  return {mask ? a.value : b.value,
          {(mask ? ((A & bit<P, K>) != 0 ? a.derivative[slot<A, bit<P, K>>] : Real{})
                 : ((B & bit<P, K>) != 0 ? b.derivative[slot<B, bit<P, K>>] : Real{}))...}};
}

/// An operand as a Dual over the same lanes as its partner.
template <class T, class Partner>
TWOCOL_INLINE auto lift(const T& x, const Partner& /*partner*/) {
  if constexpr (IsDual<T>) {
    return x;
  } else {
    using Real = typename Partner::Lanes;
    return Dual<Real, 0>{x - Real{}, {}};
  }
}

}  // namespace dual_detail

/// f(a, b), given its value and its two partial derivatives.
template <class Real, Pattern A, Pattern B>
TWOCOL_INLINE auto chain(Real value, Real by_a, const Dual<Real, A>& a, Real by_b,
                         const Dual<Real, B>& b) {
  return dual_detail::chain(value, by_a, a, by_b, b,
                            std::make_index_sequence<derivative_count<A | B>>{});
}

/// f(a), given its value and its derivative.
template <class Real, Pattern A>
TWOCOL_INLINE auto chain(Real value, Real by_a, const Dual<Real, A>& a) {
  return chain(value, by_a, a, Real{}, Dual<Real, 0>{});
}

template <class A, class B>
concept EitherDual = IsDual<A> || IsDual<B>;

template <class A, class B>
requires EitherDual<A, B> TWOCOL_INLINE auto operator+(const A& left, const B& right) {
  const auto a = dual_detail::lift(left, right);
  const auto b = dual_detail::lift(right, left);
  const auto one = broadcast<decltype(a.value)>(1);
  return chain(a.value + b.value, one, a, one, b);
}

template <class A, class B>
requires EitherDual<A, B> TWOCOL_INLINE auto operator-(const A& left, const B& right) {
  const auto a = dual_detail::lift(left, right);
  const auto b = dual_detail::lift(right, left);
  const auto one = broadcast<decltype(a.value)>(1);
  return chain(a.value - b.value, one, a, -one, b);
}

template <class A, class B>
requires EitherDual<A, B> TWOCOL_INLINE auto operator*(const A& left, const B& right) {
  const auto a = dual_detail::lift(left, right);
  const auto b = dual_detail::lift(right, left);
  return chain(a.value * b.value, b.value, a, a.value, b);
}

template <class A, class B>
requires EitherDual<A, B> TWOCOL_INLINE auto operator/(const A& left, const B& right) {
  const auto a = dual_detail::lift(left, right);
  const auto b = dual_detail::lift(right, left);
  const auto inverse = 1.0 / b.value;
  const auto quotient = a.value * inverse;
  return chain(quotient, inverse, a, -quotient * inverse, b);
}

template <class Real, Pattern A>
TWOCOL_INLINE auto operator-(const Dual<Real, A>& a) {
  return chain(-a.value, broadcast<Real>(-1), a);
}

template <class Real, Pattern A>
TWOCOL_INLINE auto square(const Dual<Real, A>& a) {
  return chain(a.value * a.value, 2.0 * a.value, a);
}

template <class Real, Pattern A>
TWOCOL_INLINE auto cube(const Dual<Real, A>& a) {
  return chain(a.value * a.value * a.value, 3.0 * a.value * a.value, a);
}

template <class Real, Pattern A>
TWOCOL_INLINE auto sqrt(const Dual<Real, A>& a) {
  const Real root = square_root(a.value);
  return chain(root, 0.5 / root, a);
}

/// Lane by lane, `mask ? if_true : if_false`. Both have been evaluated, so both must be finite.
template <class Mask, class A, class B>
requires EitherDual<A, B> TWOCOL_INLINE auto select(Mask mask, const A& if_true,
                                                    const B& if_false) {
  const auto a = dual_detail::lift(if_true, if_false);
  const auto b = dual_detail::lift(if_false, if_true);
  constexpr Pattern both = decltype(a)::pattern | decltype(b)::pattern;
  return dual_detail::select(mask, a, b, std::make_index_sequence<derivative_count<both>>{});
}

/// A divisor that vanishes only where the quotient is not used: there it becomes 1.
template <class Real, Pattern A>
TWOCOL_INLINE Dual<Real, A> nonzero(Dual<Real, A> a) {
  a.value = a.value == 0.0 ? broadcast<Real>(1) : a.value;
  return a;
}

}  // namespace twocol
