#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ide/pane.hpp"
#include "ide/widgets/row_window.hpp"

namespace stile {

/// The simulated wiring: a switch or slider for each input that the project uses, a lamp or bar for each output.
class IoPane final : public RowWindow, public Pane {
 public:
  IoPane(wxWindow* parent, Shell& shell);

  std::string current_variable() const override;

 private:
  const std::vector<IoPoint>& points() const { return shell_.workbench.build().io_points; }
  void paint_row(Scene& scene, std::size_t row, const Rect& rect) override;
  std::string empty_text() const override;
  void row_pressed(std::size_t row, Point point) override;
  void row_activated(std::size_t row) override;
  void slide(const IoPoint& point, double fraction);
  void on_key(wxKeyEvent& event);

  Shell& shell_;
  /// The input whose slider is being dragged.
  std::optional<IoPoint> sliding_;
  /// The latest slider position that is yet to be sent, so that a drag does not flood the link.
  std::optional<Assignment> unsent_;
  std::vector<Connection> connections_;
};

}  // namespace stile
