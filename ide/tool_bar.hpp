#pragma once

#include <wx/toolbar.h>

#include "ide/commands.hpp"

namespace stile {

/// The commonest commands, with those of one kind of editor in the middle.
class ToolBar final : public wxToolBar {
 public:
  enum class Tools : std::uint8_t { Ladder, Chart, Blocks, Screen };

  ToolBar(wxWindow* parent, const Commands& commands);

  Tools tools() const { return tools_; }
  void offer(Tools tools);

 private:
  /// With as much as fits the window.
  void fit();
  /// From 0 for everything, each level leaves out more of what the menus have anyway.
  void fill(int level);

  const Commands& commands_;
  Tools tools_ = Tools::Ladder;
  int width_ = 0;
};

}  // namespace stile
