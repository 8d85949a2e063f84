// What editors, spreadsheets and other systems do to plain text, undone.
#pragma once

#include <string>

namespace twocol {

/// Text with LF ending its lines, from bytes in UTF-8, UTF-16, UTF-32 or any extension of ASCII.
/// Byte-order marks go; no-break spaces and typographic minus signs become their ASCII forms.
std::string plain_text(std::string bytes);

}  // namespace twocol
