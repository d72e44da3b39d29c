#pragma once

#include <string>
#include <string_view>

namespace stile {

/// A text file's bytes as UTF-8 with LF line ends. Follows a byte-order mark or an XML declaration, and
/// never guesses a code page. Throws FileError, naming `file`.
std::string decode_text(std::string_view bytes, std::string_view file);

/// Whether `text` is UTF-8 throughout.
bool is_utf8(std::string_view text);

}  // namespace stile
