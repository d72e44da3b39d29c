#pragma once

#include <string>

#include "project/document.hpp"

// Recipes as a spreadsheet has them: a row each, with its name, its book and a column for each tag.
namespace stile {

/// Throws Error for a recipe that is not a list of assignments.
std::string recipes_csv(const Project& project);
/// A recipe with the same name and book is replaced, and the rest are added. Throws FileError, naming `file`.
Edit import_recipes(const Document& document, std::string_view bytes, std::string_view file);

}  // namespace stile
