#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stile {

struct Language {
  /// "pl".
  std::string code;
  /// In that language.
  std::string name;
};

/// English, and those that have a catalogue.
std::vector<Language> installed_languages();

/// Before any other thread starts. One that is not installed leaves everything in English. Throws Error for a damaged
/// catalogue.
void use_language(const std::string& code);

/// A label or a finished message of Stile's own, in the language in use. It must not be given users' text by itself.
std::string tr(std::string_view english);

}  // namespace stile
