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
  void fill();

  const Commands& commands_;
  Tools tools_ = Tools::Ladder;
};

}  // namespace stile
