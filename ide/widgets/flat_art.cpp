#include "ide/widgets/flat_art.hpp"

#include <wx/aui/dockart.h>
#include <wx/dc.h>

#include "ide/widgets/look.hpp"

namespace stile {
namespace {

void fill(wxDC& dc, const wxRect& rect, Ink ink) {
  dc.SetPen(*wxTRANSPARENT_PEN);
  dc.SetBrush(wxBrush(colour(ink)));
  dc.DrawRectangle(rect);
}

void draw_centred(wxDC& dc, wxWindow* window, const wxBitmapBundle& picture, const wxRect& rect) {
  const wxBitmap bitmap = picture.GetBitmapFor(window);
  dc.DrawBitmap(bitmap, wxRect(bitmap.GetLogicalSize()).CentreIn(rect).GetPosition(), true);
}

void draw_label(wxDC& dc, const wxString& text, const wxRect& rect, Font font, Ink ink) {
  dc.SetFont(screen_font(font));
  dc.SetTextForeground(colour(ink));
  dc.DrawLabel(wxControl::Ellipsize(text, dc, wxELLIPSIZE_END, rect.width, wxELLIPSIZE_FLAGS_NONE), rect,
               wxALIGN_CENTRE_VERTICAL);
}

class FlatDockArt final : public wxAuiDefaultDockArt {
 public:
  void DrawSash(wxDC& dc, wxWindow* /*window*/, int /*orientation*/, const wxRect& rect) override {
    fill(dc, rect, Ink::Rule);
  }
  void DrawBackground(wxDC& dc, wxWindow* /*window*/, int /*orientation*/, const wxRect& rect) override {
    fill(dc, rect, Ink::Panel);
  }

  void DrawCaption(wxDC& dc, wxWindow* window, const wxString& text, const wxRect& rect,
                   wxAuiPaneInfo& /*pane*/) override {
    fill(dc, rect, Ink::Panel);
    draw_label(dc, text, {rect.x + window->FromDIP(10), rect.y, rect.width - window->FromDIP(34), rect.height},
               Font::Strong, Ink::Dim);
  }

  void DrawPaneButton(wxDC& dc, wxWindow* window, int /*button*/, int state, const wxRect& rect,
                      wxAuiPaneInfo& /*pane*/) override {
    draw_centred(dc, window, icon("close", state == wxAUI_BUTTON_STATE_NORMAL ? Ink::Faint : Ink::Text, 16), rect);
  }
};

class FlatTabArt final : public wxAuiGenericTabArt {
 public:
  wxAuiTabArt* Clone() override { return new FlatTabArt(*this); }
  int GetIndentSize() override { return 0; }
  int GetBorderWidth(wxWindow* /*window*/) override { return 0; }
  void DrawBorder(wxDC& /*dc*/, wxWindow* /*window*/, const wxRect& /*rect*/) override {}

  void DrawBackground(wxDC& dc, wxWindow* /*window*/, const wxRect& rect) override {
    fill(dc, rect, Ink::Panel);
    fill(dc, {rect.x, rect.GetBottom(), rect.width, 1}, Ink::Rule);
  }

  wxSize GetTabSize(wxDC& dc, wxWindow* window, const wxString& caption, const wxBitmapBundle& /*bitmap*/,
                    bool /*active*/, int /*close_state*/, int* extent) override {
    dc.SetFont(screen_font(Font::Strong));
    *extent = std::min(dc.GetTextExtent(caption).x, window->FromDIP(220)) + window->FromDIP(66);
    return {*extent, window->FromDIP(28)};
  }

  void DrawTab(wxDC& dc, wxWindow* window, const wxAuiNotebookPage& page, const wxRect& room, int close_state,
               wxRect* tab, wxRect* close, int* extent) override {
    const auto dip = [&](int units) { return window->FromDIP(units); };
    *tab = {room.x, room.y, GetTabSize(dc, window, page.caption, page.bitmap, page.active, close_state, extent).x,
            room.height};
    const wxDCClipper clip(dc, room);
    if (page.active) {
      fill(dc, *tab, Ink::Paper);
      fill(dc, {tab->x, tab->y, tab->width, dip(2)}, Ink::Accent);
    }
    fill(dc, {tab->GetRight(), tab->y, 1, tab->height}, Ink::Rule);
    draw_centred(dc, window, page.bitmap, {tab->x + dip(8), tab->y, dip(20), tab->height});
    draw_label(dc, page.caption, {tab->x + dip(33), tab->y, tab->width - dip(60), tab->height},
               page.active ? Font::Strong : Font::Body, page.active ? Ink::Text : Ink::Dim);
    if (close_state == wxAUI_BUTTON_STATE_HIDDEN) return;
    *close = {tab->GetRight() - dip(24), tab->y, dip(20), tab->height};
    draw_centred(dc, window, icon("close", close_state == wxAUI_BUTTON_STATE_NORMAL ? Ink::Faint : Ink::Text, 16),
                 *close);
  }
};

}  // namespace

void flatten(wxAuiManager& docks) {
  auto* art = new FlatDockArt();
  const wxWindow* window = docks.GetManagedWindow();
  art->SetMetric(wxAUI_DOCKART_CAPTION_SIZE, window->FromDIP(28));
  art->SetMetric(wxAUI_DOCKART_PANE_BUTTON_SIZE, window->FromDIP(20));
  art->SetMetric(wxAUI_DOCKART_PANE_BORDER_SIZE, 0);
  art->SetMetric(wxAUI_DOCKART_SASH_SIZE, window->FromDIP(3));
  docks.SetArtProvider(art);
}

void flatten(wxAuiNotebook& tabs) {
  tabs.SetArtProvider(new FlatTabArt());
  tabs.SetTabCtrlHeight(tabs.FromDIP(31));
  flatten(const_cast<wxAuiManager&>(tabs.GetAuiManager()));
}

}  // namespace stile
