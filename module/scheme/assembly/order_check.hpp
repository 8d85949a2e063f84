// Lets the compiler prove that every term is stored before it is read. It makes no code.
#pragma once

#include "scheme/assembly/layout.hpp"

namespace twocol {

/// As much of a KernelData as the terms need to have a type. Nothing of it is ever called.
template <class Equations>
struct ShapeOfData {
  using System = Equations;
  using Real = double;
  template <class Item>
  struct Table {
    const Item& operator()(int zone, int k) const;
  };
  struct Lanes {
    int zones;
    [[nodiscard]] int zone(int row, int lane) const;
    template <class>
    [[nodiscard]] double numbers(int row) const;
  };

  Coefficients constants;
  double rate[length<typename System::ConservedTerms>];
  Lanes lanes;
  Table<double> state, reference, particle_ratio;
  Table<GasState> gas;
  Table<OpacityState> opacity;
  [[nodiscard]] double& term(int row, int place) const;
};

/// Instantiate it to check a system's stages, and the rows that follow the last of them.
template <class System>
struct OrderCheck {
  using Stages = typename System::Stages;
  using Rows = typename System::Rows;
  using Terms = TermsOf<Stages>;
  using LastStage = Element<length<Stages> - 1, Stages>;

  template <class Term, class... Members>
  static constexpr bool holds(List<Members...> /*stage*/) {
    return (std::is_same_v<Term, Members> || ...);
  }
  template <class Term, class... All>
  static constexpr int stage_number(List<All...> /*stages*/) {
    return ((holds<Term>(All{}) ? index_in<All, Stages> : 0) + ...);
  }
  template <class Term>
  using StageOf = Element<stage_number<Term>(Stages{}), Stages>;

  /// The layout as `Reader` sees it, which comes after `Stored` terms and runs in stage `Own`.
  template <class Reader, int Stored, class Own>
  struct SeenBy : TermLayout<ShapeOfData<System>, Derivatives::none> {
    template <class Term, int Offset>
    static auto start() {  // the deduced type makes the checks run at once
      using Other = StageOf<Term>;
      static_assert(index_in<Term, Terms> < Stored, "a term is read before it is stored");
      static_assert(Offset == 0 || !std::is_same_v<Other, Own>,
                    "a neighbouring zone's term must come from an earlier stage");
      static_assert(Other::before >= Own::before - Offset && Other::after >= Own::after + Offset,
                    "the margins of an earlier stage do not reach a term that is read");
      return 0;
    }
  };

  template <class... All>
  static auto check_terms(List<All...> /*terms*/)
      -> List<TermType<All, SeenBy<All, index_in<All, Terms>, StageOf<All>>>...>;
  template <class... All>
  static auto check_rows(List<All...> /*rows*/)
      -> List<TermType<All, SeenBy<All, length<Terms>, LastStage>>...>;

  using CheckedTerms = decltype(check_terms(Terms{}));
  using CheckedRows = decltype(check_rows(Rows{}));

  template <class... All>
  static constexpr bool fits_first(List<All...> /*stages*/) {
    using First = Element<0, Stages>;
    return ((All::before <= First::before && All::after <= First::after) && ...);
  }
  static_assert(fits_first(Stages{}), "the first stage's margins set the room for all");
};

}  // namespace twocol
