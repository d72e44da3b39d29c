#pragma once

#include <string>
#include <vector>

#include "editors/names.hpp"
#include "runtime/screens/display.hpp"

// What can be put on a screen: new objects, and those from the clipboard, a file or the library.
namespace stile {

/// Objects, with the faceplates, pop-ups, pictures and text tables that they use.
struct Piece {
  std::string name;
  std::vector<PanelNode> objects;
  std::vector<PanelNode> needs;
};

Piece piece_of(const PanelNode& panel, std::vector<PanelNode> objects);
/// As a project with one screen, which is its form on the clipboard and in a file.
std::string piece_text(const Piece& piece);
/// One for each screen that has objects. Throws Error.
std::vector<Piece> read_pieces(std::string_view text, std::string_view file);
/// Those that ship with Stile. Throws Error.
const std::vector<Piece>& screen_library();

/// At its usual size for the display.
PanelNode new_object(std::string_view kind, const Display& display);
/// An object that shows the tag, and that can change it unless logic or a wire does. Throws Error if none can.
PanelNode object_for_tag(const Names& names, const std::string& name, const Display& display);
/// The property that is typed in place; empty if there is none.
std::string main_property(const PanelNode& panel, const PanelNode& object);

}  // namespace stile
