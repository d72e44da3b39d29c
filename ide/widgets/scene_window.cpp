#include "ide/widgets/scene_window.hpp"

#include <wx/dcclient.h>
#include <wx/graphics.h>

#include "ide/widgets/look.hpp"

namespace stile {

SceneWindow::SceneWindow(wxWindow* parent, const wxString& name, long style) : shown_(screen_metrics()) {
  wxWindow::SetBackgroundStyle(wxBG_STYLE_PAINT);
  Create(parent, wxID_ANY, wxDefaultPosition, wxDefaultSize, style | wxFULL_REPAINT_ON_RESIZE, name);
  Bind(wxEVT_PAINT, [this](wxPaintEvent&) { paint(); });
  Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
    show_tip(event.Dragging() ? wxDefaultPosition : event.GetPosition());
    event.Skip();
  });
}

wxRect SceneWindow::to_pixels(const Rect& rect) const {
  const auto pixels = [&](double units) { return static_cast<int>(std::lround(units * scale())); };
  return {pixels(rect.x), pixels(rect.y), pixels(rect.width), pixels(rect.height)};
}

void SceneWindow::set_scrollbar(int orientation, int position, int page, int range) {
  page < range ? SetScrollbar(orientation, position, page, range) : SetScrollbar(orientation, 0, 0, 0);
}

void SceneWindow::paint() {
  icons_.clear();
  shown_ = compose();
  const wxPaintDC dc(this);
  const std::unique_ptr<wxGraphicsContext> context(wxGraphicsContext::Create(dc));
  painter_.paint(*context, shown_, {Rect::between({}, scene_size()), ground_},
                 {scale(), zoom_, GetContentScaleFactor()});
  for (const Icon& placed : icons_) {
    const wxRect at = to_pixels({placed.corner.x, placed.corner.y, 18, 18});
    context->DrawBitmap(icon(placed.name, placed.ink).GetBitmapFor(this), at.x, at.y, at.width, at.height);
  }
}

void SceneWindow::show_tip(wxPoint pixel) {
  constexpr std::size_t longest = 2000;
  const wxString tip = wx_text(shown_.tip_at(to_scene(pixel))).Left(longest);
  if (tip == GetToolTipText()) return;
  tip.empty() ? UnsetToolTip() : SetToolTip(tip);
}

void on_scrolling(wxWindow& window, const std::function<void(const wxScrollWinEvent&)>& handle) {
  for (const auto& type : {wxEVT_SCROLLWIN_THUMBTRACK, wxEVT_SCROLLWIN_LINEUP, wxEVT_SCROLLWIN_LINEDOWN,
                           wxEVT_SCROLLWIN_PAGEUP, wxEVT_SCROLLWIN_PAGEDOWN})
    window.Bind(type, handle);
}

int scrolled_position(const wxWindow& window, const wxScrollWinEvent& event, int line) {
  const wxEventType type = event.GetEventType();
  const int now = window.GetScrollPos(event.GetOrientation()), page = window.GetScrollThumb(event.GetOrientation());
  // GTK has already moved the bar, and says where to.
  if (wxPlatformInfo::Get().GetPortId() == wxPORT_GTK) return now;
  if (type == wxEVT_SCROLLWIN_LINEUP || type == wxEVT_SCROLLWIN_LINEDOWN)
    return now + (type == wxEVT_SCROLLWIN_LINEUP ? -line : line);
  if (type == wxEVT_SCROLLWIN_PAGEUP || type == wxEVT_SCROLLWIN_PAGEDOWN)
    return now + (type == wxEVT_SCROLLWIN_PAGEUP ? -page : page);
  return event.GetPosition();
}

}  // namespace stile
