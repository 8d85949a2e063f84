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

/// Where term number Index starts: each takes one place for its value and one a derivative.
template <class Layout, int Index>
inline constexpr int term_start =
    term_start<Layout, Index - 1> + 1 +
    derivative_count<TermType<Element<Index - 1, StoredTerms>, Layout>::pattern>;
template <class Layout>
inline constexpr int term_start<Layout, 0> = 0;

/// The numbers that a row holds.
template <class Layout>
constexpr int record_size() {
  if constexpr (Layout::derivatives == Derivatives::all) {
    return term_start<Layout, length<StoredTerms>>;
  } else {
    return (Layout::derivatives == Derivatives::along ? 2 : 1) * length<StoredTerms>;
  }
}

/// `Arrays` is a KernelData.
template <class Arrays, Derivatives Wanted>
struct TermLayout {
  using Data = Arrays;
  using Real = typename Arrays::Real;
  static constexpr Derivatives derivatives = Wanted;

  template <class Term, int Offset>
  TWOCOL_INLINE static constexpr int start() {
    if constexpr (Wanted == Derivatives::all) {
      return term_start<TermLayout, index_in<Term, StoredTerms>>;
    } else {
      return (Wanted == Derivatives::along ? 2 : 1) * index_in<Term, StoredTerms>;
    }
  }

  template <class Term>
  TWOCOL_INLINE static constexpr int conserved_index() {
    return index_in<Term, equations::ConservedTerms>;
  }
};

static_assert(length<equations::ConservedTerms> == conserved_count);
static_assert(length<equations::Rows> == block_size);

}  // namespace twocol
