#pragma once

#include "project/document.hpp"

namespace stile {

// What is copied from one project to another takes along the tags, types and blocks that it needs.

/// All that something copied from that program could need. Its own tags are those of a program with no name.
Project declarations_to_carry(const Project& project, TagOwner program);

struct CarriedIn {
  std::vector<std::string> declared;
  /// Those whose addresses are in use here, and were left off.
  std::vector<std::string> without_address;
};

/// Runs `paste`, and in the same undo step declares whatever the pasted `text` needs and the project lacks.
CarriedIn paste_with_declarations(Document& document, TagOwner program, const Project& carried, std::string_view text,
                                  const std::function<void()>& paste);

/// A program or a page as the clipboard has it: a project with nothing else but the faceplates, pop-ups, master pages
/// and pictures that it names.
std::string copy_of_program(const Project& project, std::size_t index);
std::string copy_of_page(const Project& project, std::uint32_t index);

/// Adds what those hold, under names that are free. Throws Error for other text.
Edit paste_parts(const Project& project, std::string_view text);

}  // namespace stile
