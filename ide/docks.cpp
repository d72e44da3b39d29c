#include "ide/docks.hpp"

#include <wx/config.h>

#include <algorithm>
#include <array>

#include "ide/widgets/flat_art.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

constexpr const char* layout_setting = "/Layout/Panes";
constexpr int left = wxAUI_DOCK_LEFT, right = wxAUI_DOCK_RIGHT, bottom = wxAUI_DOCK_BOTTOM;

constexpr auto kinds = std::to_array<DockedKind>({{"navigator", "&Project", left, 39, true},
                                                  {"controllers", "&Controllers", left, 13, true},
                                                  {"palette", "I&nstructions", left, 48, true},
                                                  {"panel", "Live pan&el", right, 54},
                                                  {"io", "I/O", right, 54, true},
                                                  {"properties", "P&roperties", right, 46, true},
                                                  {"help", "&Help", right, 80},
                                                  {"problems", "Pro&blems", bottom, 60, true},
                                                  {"watch", "&Watch", bottom, 60, true},
                                                  {"tests", "&Tests", bottom, 80},
                                                  {"debugger", "&Debugger", bottom, 60},
                                                  {"forces", "&Forces", bottom, 60},
                                                  {"find", "Search res&ults", bottom, 60, false, 190},
                                                  {"why", "Wh&y?", bottom, 60, false, 128},
                                                  {"scope", "&Scope", bottom, 60, false, 230}});

const DockedKind& kind_named(const std::string& name) {
  return *std::find_if(kinds.begin(), kinds.end(), [&](const DockedKind& kind) { return kind.name == name; });
}

bool is_low(const wxWindow& area) {
  return area.ToDIP(wxGetTopLevelParent(const_cast<wxWindow*>(&area))->GetSize().y) < 800;
}

}  // namespace

std::span<const DockedKind> docked_kinds() { return kinds; }

void Docks::start(wxWindow& area, wxWindow& editors) {
  manager_.SetManagedWindow(&area);
  manager_.SetFlags(wxAUI_MGR_ALLOW_FLOATING | wxAUI_MGR_RECTANGLE_HINT);
  manager_.SetDockSizeConstraint(0.4, 0.4);
  flatten(manager_);
  manager_.AddPane(&editors, wxAuiPaneInfo().Name("editors").CenterPane());
}

void Docks::add(const std::string& name, wxWindow* pane) {
  const DockedKind& kind = kind_named(name);
  const auto position = static_cast<int>(&kind - kinds.data());
  const wxSize size = kind.side != bottom ? wxSize(kind.side == left ? 232 : 260, 200)
                                          : wxSize(400, kind.height > 0 ? kind.height
                                                        : is_low(*pane) ? 96
                                                                        : 140);
  wxAuiPaneInfo info;
  info.Name(name)
      .Caption(wx_text(plain_label(kind.label)))
      .Direction(kind.side)
      .Layer(kind.side == bottom ? 0 : 1)
      .Row(kind.height > 0 ? position : 0)
      .Position(position);
  info.BestSize(pane->FromDIP(size))
      .MinSize(pane->FromDIP(name == "panel" ? wxSize(is_low(*pane) ? 340 : 430, 160) : wxSize(120, 50)))
      .Show(kind.is_shown_at_first);
  info.dock_proportion = kind.share * 1000;
  manager_.AddPane(pane, info);
}

void Docks::load(const wxString& perspective) {
  manager_.LoadPerspective(perspective, false);
  manager_.GetPane("editors").Show();
  // They may have been saved in another language.
  for (const DockedKind& kind : kinds) manager_.GetPane(kind.name).Caption(wx_text(plain_label(kind.label)));
  made_way_.clear();
  if (std::exchange(properties_are_large_, false)) enlarge_properties(true);
  manager_.Update();
}

void Docks::restore() {
  first_layout_ = manager_.SavePerspective();
  const wxString saved = wxConfigBase::Get()->Read(layout_setting, "");
  saved.StartsWith("layout2|") ? load(saved) : manager_.Update();
}

void Docks::reset() { load(first_layout_); }

void Docks::save() {
  const bool were_large = properties_are_large_;
  enlarge_properties(false);
  wxConfigBase::Get()->Write(layout_setting, manager_.SavePerspective());
  enlarge_properties(were_large);
}

void Docks::make_room_for(const DockedKind& kind) {
  const wxWindow& editors = *manager_.GetPane("editors").window;
  std::vector<std::string> neighbours;
  for (const DockedKind& other : kinds) {
    const wxAuiPaneInfo& pane = manager_.GetPane(other.name);
    if (pane.IsShown() && pane.IsDocked() && pane.dock_direction == bottom && (other.height > 0) == (kind.height > 0))
      neighbours.emplace_back(other.name);
  }
  const auto age = [this](const std::string& name) {
    return std::find(shown_order_.rbegin(), shown_order_.rend(), name) - shown_order_.rbegin();
  };
  std::stable_sort(neighbours.begin(), neighbours.end(),
                   [&](const std::string& a, const std::string& b) { return age(a) > age(b); });
  const std::size_t room =
      kind.height > 0 ? (is_low(editors) ? 1 : 2) : std::max(editors.ToDIP(editors.GetSize().x) / 380, 2);
  for (std::size_t index = 0; index + room <= neighbours.size(); ++index) {
    manager_.GetPane(neighbours[index]).Hide();
    made_way_.push_back(neighbours[index]);
  }
}

void Docks::show(const std::string& name, bool shown) {
  wxAuiPaneInfo& pane = manager_.GetPane(name);
  std::erase(made_way_, name);
  std::erase(shown_order_, name);
  if (shown) shown_order_.push_back(name);
  if (pane.IsShown() == shown) return;
  if (shown && pane.IsDocked() && pane.dock_direction == bottom) make_room_for(kind_named(name));
  pane.Show(shown);
  const auto back = std::find_if(made_way_.rbegin(), made_way_.rend(),
                                 [&](const std::string& other) { return kind_named(other).is_shown_at_first; });
  if (!shown && kind_named(name).side == bottom && kind_named(name).height == 0 && back != made_way_.rend())
    show(std::string(*back));
  manager_.Update();
}

bool Docks::has_made_way(const std::string& name) const {
  return std::count(made_way_.begin(), made_way_.end(), name) > 0;
}

void Docks::focus(const std::string& name) {
  show(name);
  manager_.GetPane(name).window->SetFocus();
}

void Docks::focus_next(const wxWindow* from) {
  const auto* next = std::find_if(kinds.begin(), kinds.end(),
                                  [&](const DockedKind& kind) { return manager_.GetPane(kind.name).window == from; });
  next = std::find_if(next == kinds.end() ? kinds.begin() : next + 1, kinds.end(),
                      [this](const DockedKind& kind) { return is_shown(kind.name); });
  manager_.GetPane(next == kinds.end() ? "editors" : next->name).window->SetFocus();
}

void Docks::set_caption(const std::string& name, const wxString& caption) {
  if (std::exchange(manager_.GetPane(name).caption, caption) != caption) manager_.Update();
}

void Docks::enlarge_properties(bool large) {
  if (std::exchange(properties_are_large_, large) == large) return;
  int& share = manager_.GetPane("properties").dock_proportion;
  share = large ? share * 4 : std::max(share / 4, 1);
  manager_.Update();
}

}  // namespace stile
