#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace stile {

enum class Access : std::uint8_t {
  Read,
  Write,
  Both,
  /// It is named, and what is done with it cannot be seen.
  Named,
};

/// A string in a Lua script that may name a variable.
struct ScriptString {
  /// Without its quotes. It points into the script.
  std::string_view text;
  /// The function that takes it as a variable's name, such as `get`. Empty for any other string.
  std::string_view function;
  Access access = Access::Named;
};

/// Leaves out comments, and the strings that Stile's own functions take as something else.
std::vector<ScriptString> strings_in_script(std::string_view script);

}  // namespace stile
