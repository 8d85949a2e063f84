// What the readers of text models share: rows, columns found by name, and the star's totals.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/models/host_arrays.hpp"
#include "io/text/text_file.hpp"

namespace twocol {

inline constexpr std::size_t max_header_lines = 1000;

/// Nothing unless the line is all numbers.
std::optional<std::vector<double>> only_numbers(std::string_view line);

/// Past the end of the file if the header has none.
std::size_t first_line_of_numbers(const TextFile& file);

/// Fails unless this is a whole number from 1 to max_host_points.
std::size_t point_count(const TextFile& file, std::size_t line, double stated);

/// The `count` filled lines after `line`. Fails if the file ends first.
std::vector<std::size_t> rows_after(const TextFile& file, std::size_t line, std::size_t count);

/// Fails unless the row has as many fields as expected.
void check_width(const TextFile& file, std::size_t line, std::size_t found, std::size_t expected);

/// As keep_sound_rows(), for points that were read from these lines. Fails on a flaw that matters.
void keep_sound_rows(const TextFile& file, const std::vector<std::size_t>& lines, HostArrays& host);

enum class Scale { linear, log10, ln };

double unscaled(double value, Scale scale);

/// Z = 1 - X - Y, which rounding must not make negative.
std::vector<double> metals(const std::vector<double>& x, const std::vector<double>& y);

/// HostNotes::spin, from angular velocities at the points in rad/s; 0 if there are none.
double spin_of(const HostArrays& host, const std::vector<double>& angular_velocity);

/// Fills in the totals that are 0, from `teff` (which may be 0 too) and the outer rows, and checks
/// that they agree with it. Failures are blamed on `line`.
void derive_totals(const TextFile& file, std::size_t line, double teff, HostArrays& host);

}  // namespace twocol
