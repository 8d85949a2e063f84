// The output folder of a grid. It is all that runs and shards know of each other.
//
// Files are named after their inputs and appear whole, by renaming. So nothing can be corrupted,
// even where locks fail: they only keep two workers from computing the same star.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <optional>

#include "grid/stars.hpp"
#include "output/report.hpp"

namespace twocol::command {

class GridFolder {
 public:
  enum class Builds { own, any };

  /// Creates it if need be. `build` tells this twocol from others. Throws UsageError.
  GridFolder(std::filesystem::path path, std::string build);
  GridFolder(const GridFolder&) = delete;
  GridFolder& operator=(const GridFolder&) = delete;
  ~GridFolder();

  [[nodiscard]] std::filesystem::path summary_path() const { return path_ / "summary.csv"; }
  [[nodiscard]] std::filesystem::path model_path(const GridStar& star) const {
    return path_ / (star.name + ".nc");
  }

  /// Removes what killed runs were writing.
  void tidy() const;

  /// False while another process has the star. A claim ends with its process, however that ends.
  [[nodiscard]] bool claim(const GridStar& star);
  void release(const GridStar& star) const;

  /// Tells other processes, until this one ends, that it will report on the grid.
  void lead() const;
  [[nodiscard]] bool has_leader() const;

  /// Makes a network file system show what other machines have written.
  void refresh() const;

  /// The report of a finished star, with the name of its netCDF file under "file".
  [[nodiscard]] std::optional<Json> load(const GridStar& star, Builds builds = Builds::own) const;

  /// Writes the state, if there is one, and then the record that marks the star as finished.
  void store(const GridStar& star, const Envelope& envelope, const Json& report) const;
  void store_record(const GridStar& star, const Json& report, std::uintmax_t file_bytes) const;
  /// Marks it as unfinished again.
  void forget(const GridStar& star) const { std::filesystem::remove(record_path(star)); }

  void replace(const std::filesystem::path& target,
               const std::function<void(std::FILE*)>& write) const;

  /// How many netCDF files belong to no star of this grid.
  [[nodiscard]] long count_other_files(const Grid& grid) const;

 private:
  [[nodiscard]] std::filesystem::path temporary_path() const;
  [[nodiscard]] std::filesystem::path record_path(const GridStar& star) const {
    return state_ / (star.name + ".json");
  }

  std::filesystem::path path_;
  std::filesystem::path state_;
  std::string build_;
  int locks_ = -1;  // a file descriptor; each star has one byte
  bool warned_ = false;
};

}  // namespace twocol::command
