#pragma once

#include <memory>

#include <wx/window.h>

#include <functional>
#include <string>
#include <vector>

#include "drawing/scene.hpp"
#include "ide/widgets/scene_painter.hpp"

namespace stile {

/// A window that shows a scene, with its tips as tooltips.
class SceneWindow : public wxWindow {
 public:
  SceneWindow(wxWindow* parent, const wxString& name, long style = 0);

  /// As it was last painted.
  const Scene& shown() const { return shown_; }
  /// Pixels for each unit of the scene.
  double scale() const { return zoom_ * FromDIP(100) / 100; }
  double zoom() const { return zoom_; }
  Point to_scene(wxPoint pixel) const { return {pixel.x / scale(), pixel.y / scale()}; }
  wxRect to_pixels(const Rect& rect) const;
  Point scene_size() const { return to_scene({GetClientSize().x, GetClientSize().y}); }

 protected:
  virtual Scene compose() = 0;
  /// For use within `compose`.
  void add_icon(std::string name, Ink ink, Point corner) { icons_.push_back({std::move(name), ink, corner}); }
  /// Hides the bar when the whole range fits in a page.
  void set_scrollbar(int orientation, int position, int page, int range);
  void set_zoom(double zoom) { zoom_ = zoom; }
  void set_ground(Ink ink) { ground_ = ink; }

 private:
  struct Icon {
    std::string name;
    Ink ink;
    Point corner;
  };

  void paint();
  void show_tip(wxPoint pixel);

  Scene shown_;
  ScenePainter painter_;
  std::vector<Icon> icons_;
  double zoom_ = 1;
  Ink ground_ = Ink::Paper;
};

/// For every way in which a scrollbar is moved.
void on_scrolling(wxWindow& window, const std::function<void(const wxScrollWinEvent&)>& handle);

/// Where a scroll event asks a scrollbar to be.
int scrolled_position(const wxWindow& window, const wxScrollWinEvent& event, int line);

}  // namespace stile
