// Where each stored term lies in a row's record, worked out from the terms' own types.
#pragma once

#include <tuple>

#include "scheme/equations/system.hpp"

namespace twocol {
namespace layout_detail {

template <class... A, class... B>
List<A..., B...> operator+(List<A...> /*a*/, List<B...> /*b*/);
template <class... Lists>
auto flatten(List<Lists...> /*lists*/) -> decltype((Lists{} + ...));
template <class... Terms>
std::tuple<Terms...> as_tuple(List<Terms...> /*terms*/);

template <class Term, class... Terms>
constexpr int find(List<Terms...> /*terms*/) {
  int index = 0;
  static_assert((std::is_same_v<Term, Terms> || ...), "the term is not listed in system.hpp");
  static_cast<void>(((std::is_same_v<Term, Terms> ? false : (++index, true)) && ...));
  return index;
}

}  // namespace layout_detail

template <class Term, class Terms>
inline constexpr int index_in = layout_detail::find<Term>(Terms{});
template <int Index, class Terms>
using Element = std::tuple_element_t<Index, decltype(layout_detail::as_tuple(Terms{}))>;
template <class Terms>
inline constexpr int length = std::tuple_size_v<decltype(layout_detail::as_tuple(Terms{}))>;

template <class Stages>
using TermsOf = decltype(layout_detail::flatten(Stages{}));
using StoredTerms = TermsOf<equations::Stages>;
using FirstStage = Element<0, equations::Stages>;

/// A system of equations, as the kernels take it. extended.hpp makes others from it.
struct TwoColumns {
  using Stages = equations::Stages;
  using Terms = StoredTerms;  // in the order in which their values are stored
  using Rows = equations::Rows;
  using ConservedTerms = equations::ConservedTerms;
};

/// With all their derivatives, terms are stored in the order in which they are evaluated.
template <class Layout>
using Evaluated = TermsOf<typename Layout::System::Stages>;

/// Where term number Index starts: each takes one place for its value and one a derivative.
template <class Layout, int Index>
inline constexpr int term_start =
    term_start<Layout, Index - 1> + 1 +
    derivative_count<TermType<Element<Index - 1, Evaluated<Layout>>, Layout>::pattern>;
template <class Layout>
inline constexpr int term_start<Layout, 0> = 0;

/// The numbers that a row holds when the Jacobian is taken.
template <class Layout>
constexpr int record_size() {
  return term_start<Layout, length<Evaluated<Layout>>>;
}

/// `Arrays` is a KernelData.
template <class Arrays, Derivatives Wanted>
struct TermLayout {
  using Data = Arrays;
  using Real = typename Arrays::Real;
  using System = typename Arrays::System;
  static constexpr Derivatives derivatives = Wanted;

  template <class Term, int Offset>
  TWOCOL_INLINE static constexpr int start() {
    if constexpr (fills_matrix<Wanted>) {
      return term_start<TermLayout, index_in<Term, Evaluated<TermLayout>>>;
    } else {
      return (Wanted == Derivatives::along ? 2 : 1) * index_in<Term, typename System::Terms>;
    }
  }

  template <class Term>
  TWOCOL_INLINE static constexpr int conserved_index() {
    return index_in<Term, typename System::ConservedTerms>;
  }
};

static_assert(length<equations::ConservedTerms> <= conserved_count);
static_assert(length<equations::Rows> <= block_size);

}  // namespace twocol
