// Reads the terms of the equations by name, so that diagnostics use the very numbers solved for.
#pragma once

#include "scheme/assembler.hpp"
#include "scheme/equations/eddy_system.hpp"

namespace twocol {

/// A stored term in the state last given to Assembler::evaluate(). One of eddy_system.hpp is zero
/// where the equations are plain.
template <class Term>
double term_value(const Assembler& assembler, int zone) {
  constexpr int index = index_in<Term, equations::TurbulentColumns::Terms>;
  if (index >= length<StoredTerms> && assembler.equations() == Equations::plain) return 0;
  return assembler.stored(index, zone);
}

template <template <Column> class Term>
double term_value(const Assembler& assembler, int zone, Column c) {
  return c == up ? term_value<Term<up>>(assembler, zone) : term_value<Term<down>>(assembler, zone);
}

}  // namespace twocol
