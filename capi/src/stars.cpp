// Tables of stars.
#include <fmt/core.h>

#include "boundary.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

void hold(twocol_envelope& handle, StarTable table) {
  handle.findings = {.warnings = table.warnings()};
  handle.stars = std::move(table);
}

const StarTable& stars_of(const twocol_envelope& handle) {
  if (!handle.stars) throw OrderError("there is no table of stars: read or set one first");
  return *handle.stars;
}

template <class Entry>
const Entry& entry_at(const std::vector<Entry>& entries, int index, const char* kind) {
  if (index < 0 || index >= std::ssize(entries)) {
    throw InputError(
        fmt::format("the table has {} {}, and that is none of them", entries.size(), kind));
  }
  return entries[index];
}

}  // namespace

int twocol_read_stars(twocol_envelope* envelope, const char* path, const char* encoding, int* rows,
                      int* columns) {
  return guarded(envelope, [&] {
    require(path, "path");
    require(rows, "rows");
    require(columns, "columns");
    hold(*envelope,
         read_star_table(path, encoding ? encoding : "", {envelope->parameters, envelope->given}));
    *rows = static_cast<int>(stars_of(*envelope).rows.size());
    *columns = static_cast<int>(stars_of(*envelope).columns.size());
  });
}

int twocol_set_stars(twocol_envelope* envelope, const char* const* headings,
                     const char* const* cells, int rows, int columns) {
  return guarded(envelope, [&] {
    if (rows < 0 || columns < 0) throw InputError("the count of rows or columns is negative");
    const std::size_t width = columns;
    hold(*envelope, star_table_of(strings_of(headings, width, "headings"),
                                  strings_of(cells, rows * width, "cells"),
                                  {envelope->parameters, envelope->given}));
  });
}

int twocol_describe_column(twocol_envelope* envelope, int index, twocol_column* column) {
  return guarded(envelope, [&] {
    require_struct(column, "column");
    const StarColumn& found = entry_at(stars_of(*envelope).columns, index, "columns");
    const bool sets = found.parameter || found.names_presets();
    fill(column, {0, found.heading.c_str(), sets ? found.name.c_str() : "", found.label.c_str()});
  });
}

int twocol_describe_cell(twocol_envelope* envelope, int row, int column, twocol_cell* cell) {
  return guarded(envelope, [&] {
    require_struct(cell, "cell");
    const StarTable& table = stars_of(*envelope);
    const StarTable::Row& star = entry_at(table.rows, row, "rows");
    const std::string& text = entry_at(star.cells, column, "columns");
    const ParameterRow* parameter = table.columns[column].parameter;
    const auto value = parameter ? cell_value(*parameter, text) : std::nullopt;
    fill(cell, {0, text.c_str(), value.value_or(0), value ? 1 : 0, static_cast<int>(star.line)});
  });
}

int twocol_use_row(twocol_envelope* envelope, int row) {
  return guarded(envelope, [&] {
    require_no_trial(*envelope);
    const StarTable& table = stars_of(*envelope);
    envelope->parameters = table.parameters_of(entry_at(table.rows, row, "rows"));
    envelope->settings_changed = true;
  });
}
