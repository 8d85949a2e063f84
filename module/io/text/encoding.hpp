// What editors, spreadsheets and other systems do to plain text, undone.
#pragma once

#include <string>
#include <string_view>

namespace twocol {

/// Text with LF ending its lines and no byte-order mark, from bytes in UTF-8, UTF-16, UTF-32 or any
/// extension of ASCII. The last stays as it is, and broken Unicode becomes '?', which spoils no
/// number unnoticed.
std::string decoded(std::string bytes);

/// The same where every letter matters: valid UTF-8, or an InputError that names `path` and the
/// line, and ends in `advice`. `encoding` is a name that iconv knows, for a file that does not show
/// its own; if empty, it is UTF-8.
std::string decoded_exactly(std::string_view bytes, const std::string& encoding,
                            const std::string& path,
                            const std::string& advice = "Save it as UTF-8");

}  // namespace twocol
