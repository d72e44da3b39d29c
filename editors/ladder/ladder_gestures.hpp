#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "drawing/scene.hpp"
#include "editors/ladder/ladder_view.hpp"

namespace stile {

/// The palette's entry for an empty branch, which is no instruction.
inline constexpr std::string_view branch_item = "[|]";

/// Turns the mouse into selections and edits, and draws what a drag would do. Points are the view's.
class LadderGestures {
 public:
  LadderGestures(LadderTool& tool, const LadderView& view) : tool_(tool), view_(view) {}

  void press(Point point, bool extend);
  void drag(Point point);
  /// Returns whether it added an element. May throw Error, as the tool does.
  bool release(Point point, bool copy);
  void cancel() { kind_ = Kind::None; }
  bool dragging() const { return kind_ != Kind::None && moved_; }

  /// A drag that comes from outside, with an instruction or `branch_item`.
  void carry(std::string item, Point point);

  /// Selects what is under the point, unless that is selected already.
  void select_for_menu(Point point);
  bool over_branch_handle(Point point) const;

  void paint(Scene& scene) const;

 private:
  enum class Kind : std::uint8_t { None, Palette, Parts, Rungs, Marquee, Branch };

  struct Target {
    DropPlace place;
    Point point;
    /// What a parallel place would branch round.
    Rect around;
  };

  bool is_selected(const VisibleRung& rung, Point local) const;
  void select_at(const VisibleRung& rung, Point local);
  std::optional<Point> branch_handle() const;
  std::vector<Target> targets_in(const VisibleRung& rung) const;
  std::optional<Target> chosen_target() const;
  /// The rung that dragged rungs would go in front of, and where that is.
  std::pair<std::size_t, double> rung_boundary() const;
  void sweep(const Rect& area);
  void stretch_branch();
  void paint_targets(Scene& scene) const;

  LadderTool& tool_;
  const LadderView& view_;
  Kind kind_ = Kind::None;
  bool moved_ = false;
  /// Relative to the rung that was pressed, which may scroll away.
  Point start_;
  std::size_t start_rung_ = 0;
  Point pressed_at_;
  Point pointer_;
  std::string item_;
};

}  // namespace stile
