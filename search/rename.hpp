#pragma once

#include "search/declared_names.hpp"

namespace stile {

/// Gives a tag, a step, a point, a function, a block or a type another name in its declaration and wherever it is used.
/// Throws Error if the name is taken, if some text would come to mean something else, or if a locked program needs the
/// old one.
Edit rename(const Document& document, const Declared& what, const std::string& name);

/// The same for a program of any kind.
/// The same for a program of any kind.
Edit program_renamed(const Document& document, std::uint32_t index, const std::string& name);
;

/// A script may hand a name on in ways that a rename cannot follow. This says where strings still hold the old one,
/// or is empty.
std::string warning_after_rename(const Project& renamed, std::string_view old_name);

}  // namespace stile
