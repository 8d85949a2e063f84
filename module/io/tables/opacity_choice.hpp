// Which files the paths of opacity tables stand for.
#pragma once

#include <filesystem>
#include <vector>

namespace twocol {

/// The files of a folder that may be tables. Of MESA's kap_data they are those of one prefix for
/// hot gas and one for cool: MESA's defaults, unless `given`, all the paths, has a prefix in place
/// of them. Throws FileError, or InputError if the choice is open.
std::vector<std::filesystem::path> chosen_files(const std::filesystem::path& folder,
                                                const std::vector<std::filesystem::path>& given);

}  // namespace twocol
