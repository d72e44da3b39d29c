#pragma once

#include <map>
#include <optional>

#include "ide/widgets/scene_window.hpp"

namespace stile {

/// Scenes of any height, one beneath the other. Only those that show are drawn, so its position is a row and an offset.
class StripWindow : public SceneWindow {
 public:
  StripWindow(wxWindow* parent, const wxString& name);

  std::size_t top_row() const { return top_; }
  void scroll_to_row(std::size_t row);

 protected:
  virtual std::size_t row_count() const = 0;
  virtual Scene draw_row(std::size_t row, double width) = 0;
  virtual void row_pressed(std::size_t /*row*/, Point /*point*/) {}
  /// By a double click; or the top one, by Enter.
  virtual void row_activated(std::size_t /*row*/) {}
  /// To be called when they would be drawn differently.
  void rows_changed();
  void reveal_row(std::size_t row);
  /// With the point in that row's own units.
  std::optional<std::pair<std::size_t, Point>> row_at(wxPoint pixel);

 private:
  Scene compose() final;
  const Scene& drawn(std::size_t row);
  void scroll_by(double distance);
  void on_key(wxKeyEvent& event);

  std::map<std::size_t, Scene> drawn_;
  std::size_t top_ = 0;
  double offset_ = 0;
};

}  // namespace stile
