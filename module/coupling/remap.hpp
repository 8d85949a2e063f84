// Carries cell values from one mesh to another.
#pragma once

#include <vector>

namespace twocol {

class Remap {
 public:
  /// What is assumed inside the source's cells.
  enum class Shape {
    steps,         // constant; conserves the integral
    smooth,        // one curve through their middles; keeps gradients
    conservative,  // that curve, shifted in each cell to the cell's mean
  };

  /// Both lists of faces rise strictly.
  Remap(std::vector<double> source, const std::vector<double>& target);

  /// For each target cell, the mean over its part inside the source; 0 if there is none.
  [[nodiscard]] std::vector<double> means(const std::vector<double>& values, Shape shape) const;

  /// The width of that part.
  [[nodiscard]] const std::vector<double>& covered() const { return covered_; }

 private:
  struct Overlap {
    std::size_t source;
    std::size_t target;
    double middle;
    double width;
  };

  std::vector<double> source_;
  std::vector<Overlap> overlaps_;  // they fill the source; a target of covered_.size() is none
  std::vector<double> covered_;
};

}  // namespace twocol
