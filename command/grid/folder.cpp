#include "grid/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <fstream>
#include <memory>
#include <random>
#include <set>

#include "command.hpp"

namespace twocol::command {
namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;

UsageError cannot_write(const fs::path& path, int cause = errno) {
  return UsageError{
      fmt::format("cannot write '{}': {}", path.string(), std::generic_category().message(cause))};
}

constexpr off_t leaders_byte = 1U << 30U;  // those of the stars lie below it

struct flock lock_on(off_t byte, short type) {
  struct flock lock {};
  lock.l_type = type;
  lock.l_whence = SEEK_SET;
  lock.l_start = byte;
  lock.l_len = 1;
  return lock;
}

bool set_lock(int descriptor, const GridStar& star, short type) {
  struct flock lock = lock_on(static_cast<off_t>(star.digest % leaders_byte), type);
  return fcntl(descriptor, F_SETLK, &lock) == 0;
}

}  // namespace

GridFolder::GridFolder(fs::path path, std::string build)
    : path_(std::move(path)), state_(path_ / ".state"), build_(std::move(build)) {
  std::error_code error;
  fs::create_directories(state_, error);
  if (error) throw cannot_write(path_, error.value());
  locks_ = open((state_ / "locks").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (locks_ < 0) throw cannot_write(state_ / "locks");
}

GridFolder::~GridFolder() { close(locks_); }

void GridFolder::tidy() const {
  // A younger file may belong to a live run.
  const auto long_ago = fs::file_time_type::clock::now() - std::chrono::hours(24);
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(state_, error)) {
    if (entry.path().filename().string().starts_with(".twocol-") &&
        entry.last_write_time(error) < long_ago) {
      fs::remove(entry.path(), error);
    }
  }
}

bool GridFolder::claim(const GridStar& star) {
  if (!set_lock(locks_, star, F_WRLCK)) {
    if (errno == EACCES || errno == EAGAIN) return false;
    if (!std::exchange(warned_, true)) {
      fmt::print(stderr, "twocol: warning: {} has no locks, so ranks may repeat a few stars\n",
                 path_.string());
    }
  }
  refresh();
  return true;
}

void GridFolder::release(const GridStar& star) const { set_lock(locks_, star, F_UNLCK); }

void GridFolder::lead() const {
  struct flock lock = lock_on(leaders_byte, F_RDLCK);
  fcntl(locks_, F_SETLK, &lock);
}

bool GridFolder::has_leader() const {
  struct flock lock = lock_on(leaders_byte, F_WRLCK);
  return fcntl(locks_, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

void GridFolder::refresh() const {
  for (const fs::path& folder : {path_, state_}) {
    const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY);
    if (descriptor >= 0) close(descriptor);
  }
}

std::optional<Json> GridFolder::load(const GridStar& star, Builds builds) const {
  const fs::path path = record_path(star);
  std::ifstream stream(path);
  if (!stream) return std::nullopt;
  Json record = Json::parse(stream, nullptr, false);
  if (!record.is_object() || !record["format_version"].is_number()) return std::nullopt;
  if (record["format_version"] != format_version) {
    throw UsageError(fmt::format("{}: this twocol reads only format_version {}; use a new folder",
                                 path.string(), format_version));
  }
  if (builds == Builds::own && record["build"] != build_) return std::nullopt;
  Json& report = record["report"];
  if (record["inputs"] != star.inputs || !report.is_object() || !report["converged"].is_boolean() ||
      !report["diagnosis"].is_string()) {
    return std::nullopt;
  }
  if (record["file_bytes"] != 0) {
    std::error_code missing;
    report["file"] = star.name + ".nc";
    if (record["file_bytes"] != fs::file_size(model_path(star), missing)) {
      return std::nullopt;
    }
  }
  return report;
}

void GridFolder::store(const GridStar& star, const Envelope& envelope, const Json& report) const {
  std::uintmax_t bytes = 0;
  if (envelope.has_state()) {
    const fs::path temporary = temporary_path();
    envelope.write(temporary);
    bytes = fs::file_size(temporary);
    fs::rename(temporary, model_path(star));
  }
  store_record(star, report, bytes);
}

void GridFolder::store_record(const GridStar& star, const Json& report,
                              std::uintmax_t file_bytes) const {
  const Json record{{"format_version", format_version},
                    {"inputs", star.inputs},
                    {"build", build_},
                    {"file_bytes", file_bytes},
                    {"report", report}};
  replace(record_path(star), [&](std::FILE* file) { std::fputs(json_text(record).c_str(), file); });
}

void GridFolder::replace(const fs::path& target,
                         const std::function<void(std::FILE*)>& write) const {
  const fs::path temporary = temporary_path();
  const auto close_file = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close_file)> file(std::fopen(temporary.c_str(), "wbx"),
                                                              close_file);
  if (!file) throw cannot_write(target);
  write(file.get());
  if (std::fflush(file.get()) != 0 || std::ferror(file.get()) != 0 ||
      fsync(fileno(file.get())) != 0 || std::rename(temporary.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    std::remove(temporary.c_str());
    throw cannot_write(target, cause);
  }
}

long GridFolder::count_other_files(const Grid& grid) const {
  std::set<std::string_view> names;
  for (const GridStar& star : grid.stars) names.insert(star.name);
  long count = 0;
  for (const auto& entry : fs::directory_iterator(path_)) {
    if (entry.path().extension() == ".nc" && !names.contains(entry.path().stem().string())) ++count;
  }
  return count;
}

fs::path GridFolder::temporary_path() const {
  return state_ / fmt::format(".twocol-grid-{}-{:08x}", getpid(), std::random_device()());
}

}  // namespace twocol::command
