// Builds a system with more unknowns from one that exists. docs/adding-a-term.md shows how.
#pragma once

#include "scheme/assembly/layout.hpp"

namespace twocol {
namespace layout_detail {

template <int Before, int After, class... Terms, class... More>
Stage<Before, After, Terms..., More...> extend(Stage<Before, After, Terms...> /*stage*/,
                                               List<More...> /*more*/);
template <class... Stages, class... More>
auto extend_each(List<Stages...> /*stages*/, List<More...> /*more*/)
    -> List<decltype(extend(Stages{}, More{}))...>;

}  // namespace layout_detail

/// `MoreByStage` has a List of terms for the end of each of the Base's stages. The Base's terms and
/// conserved quantities keep their numbers, so term_value() and `conserved` still find them.
template <class Base, class MoreByStage, class AllRows, class MoreConserved>
struct Extended {
  using Stages = decltype(layout_detail::extend_each(typename Base::Stages{}, MoreByStage{}));
  using Terms = TermsOf<List<typename Base::Terms, TermsOf<MoreByStage>>>;
  using Rows = AllRows;
  using ConservedTerms = TermsOf<List<typename Base::ConservedTerms, MoreConserved>>;
};

}  // namespace twocol
