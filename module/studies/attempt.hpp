// A step that a star may fail, without ending the study.
#pragma once

#include "numerics/error.hpp"
#include "solver/newton/effort.hpp"
#include "studies/snapshot.hpp"

namespace twocol {

struct Attempt {
  enum class End { done, failed, refused, no_cycle };

  template <class Step>
  explicit Attempt(const Step& step) {
    const auto fail = [&](End how, const std::exception& error) {
      end = how;
      diagnosis = error.what();
    };
    try {
      next = step();
    } catch (const ConvergenceError& error) {
      fail(End::failed, error);
    } catch (const InputError& error) {
      fail(End::refused, error);
    } catch (const NoCycleError& error) {
      fail(End::no_cycle, error);
    } catch (const Stopped& stop) {
      if (stop.status == Status::stopped) throw;
      fail(End::failed, stop);
    }
  }

  std::unique_ptr<Snapshot> next;
  End end = End::done;
  std::string diagnosis;
};

}  // namespace twocol
