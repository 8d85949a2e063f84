#include "solver/time/tape.hpp"

#include <numeric>

namespace twocol {

double Tape::duration() const { return std::reduce(lengths.begin(), lengths.end()); }

void Replay::move_to(std::size_t n) {
  for (; next_ <= n; ++next_) {
    const State& state = tape_.states[next_];
    if (next_ == 0) {
      history_.restart(terms_, tape_.problem, state);
      continue;
    }
    last_rate_ = time_.rate[conserved::cell_energy];
    history_.centred(tape_.lengths[next_], tape_.time_centring, time_);
    terms_.evaluate(tape_.problem, time_, state);
    history_.slope.swap(history_.value);
    terms_.conserved(history_.value);
    history_.difference(time_, tape_.lengths[next_]);
  }
}

}  // namespace twocol
