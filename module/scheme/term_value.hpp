// Reads the terms of the equations by name, so that diagnostics use the very numbers solved for.
#pragma once

#include "scheme/assembler.hpp"
#include "scheme/assembly/layout.hpp"

namespace twocol {

/// A stored term in the state last given to Assembler::evaluate().
template <class Term>
double term_value(const Assembler& assembler, int zone) {
  return assembler.stored(index_in<Term, StoredTerms>, zone);
}

template <template <Column> class Term>
double term_value(const Assembler& assembler, int zone, Column c) {
  return c == up ? term_value<Term<up>>(assembler, zone) : term_value<Term<down>>(assembler, zone);
}

}  // namespace twocol
