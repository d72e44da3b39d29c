#include "ide/tool_bar.hpp"

#include "ide/widgets/look.hpp"

namespace stile {

ToolBar::ToolBar(wxWindow* parent, const Commands& commands)
    : wxToolBar(parent, wxID_ANY, wxDefaultPosition, wxDefaultSize, wxTB_HORZ_TEXT | wxTB_FLAT), commands_(commands) {
  follow_theme(*this, [this] { fit(); });
  Bind(wxEVT_IDLE, [this](wxIdleEvent& event) {
    event.Skip();
    if (std::abs(GetParent()->GetClientSize().x - width_) > FromDIP(12)) fit();
  });
}

void ToolBar::offer(Tools tools) {
  if (std::exchange(tools_, tools) != tools) fit();
}

void ToolBar::fit() {
  constexpr int barest = 3;
  width_ = GetParent()->GetClientSize().x;
  for (int level = 0; level <= barest; ++level) {
    fill(level);
    InvalidateBestSize();
    if (GetBestSize().x <= width_) break;
  }
}

void ToolBar::fill(int level) {
  ClearTools();
  const auto group = [&](std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) commands_.add_tool(*this, name);
    AddSeparator();
  };
  level < 3 ? group({"new", "open", "save"}) : group({"save"});
  group({"undo", "redo", "find"});
  if (tools_ == Tools::Screen) {
    group({"screen-draw-text", "screen-draw-numeric", "screen-draw-lamp", "screen-draw-switch", "screen-draw-trend"});
    group({"screen-left", "screen-centre", "screen-top", "screen-across", "screen-down", "screen-group"});
    group({"screen-operate"});
  } else if (tools_ == Tools::Blocks) {
    group({"diagram-block", "diagram-value", "diagram-note", "diagram-pins", "diagram-negate", "diagram-arrange",
           "tune"});
  } else if (tools_ == Tools::Chart) {
    group({"chart-step", "chart-step-above", "chart-selection", "chart-parallel", "chart-jump", "chart-action",
           "chart-ladder", "chart-network", "chart-macro", "chart-enclosing"});
  } else {
    group({"rung-below", "branch", "insert-NO", "insert-NC", "insert-OUT", "insert-SET", "insert-RESET", "insert-TON",
           "insert-CTU", "instruction"});
  }
  if (level < 1) group({"zoom-out", "zoom-in"});
  group({"run-tests"});
  commands_.add_tool(*this, "run", Ink::Power, level < 2);
  commands_.add_tool(*this, "stop", Ink::Error, level < 2);
  commands_.add_tool(*this, "do-io", Ink::Accent, level < 1);
  commands_.add_tool(*this, "online-change", Ink::Accent);
  AddSeparator();
  level < 3 ? group({"step-scan", "step-over", "step-into", "look-back", "why"}) : group({"why"});
  commands_.add_tool(*this, "release-all", Ink::Warning);
  Realize();
}

}  // namespace stile
