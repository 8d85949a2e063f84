// The summary of a grid, as CSV that a spreadsheet neither runs nor rewrites.
#pragma once

#include <cstdio>
#include <functional>

#include "input/star_table.hpp"
#include "output/report.hpp"

namespace twocol::command {

/// The table's columns, followed by one for each key of `layout`, filled from each row's report.
void write_summary(std::FILE* file, const StarTable& table, const Json& layout,
                   const std::function<Json(std::size_t row)>& report_of);

}  // namespace twocol::command
