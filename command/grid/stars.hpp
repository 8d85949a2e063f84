// From the rows of a table to the distinct stars that have to be computed.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "input/settings.hpp"
#include "input/star_table.hpp"

namespace twocol::command {

struct GridStar {
  std::size_t row = 0;          // the first that describes it
  std::string inputs;           // everything that its result depends on
  std::uint64_t digest;         // of the inputs
  std::string name;             // of its files, such as M4.75_L1000_T5400_DIGEST
  std::array<double, 4> place;  // in a sequence
};

struct Grid {
  struct Entry {
    std::optional<std::size_t> star;  // none if the row is refused
    std::string refusal;
  };
  Settings common;
  StarTable table;
  std::vector<GridStar> stars;
  std::vector<Entry> entries;     // one for each row
  int modes = 0;                  // to be found for each star
  std::optional<int> cycle_mode;  // if a limit cycle is to be found too
};

/// `holder` has read the table.
Grid plan_grid(Envelope& holder, StarTable table, const Settings& common, int modes,
               std::optional<int> cycle_mode);

/// Of all the stars, in their order.
std::uint64_t digest_of_stars(const Grid& grid);

/// The version, and a digest of the library's file. Any change of the solver changes it.
std::string this_build();

}  // namespace twocol::command
