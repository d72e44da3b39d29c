#pragma once

#include <optional>
#include <string>

#include "compiler/compiler.hpp"
#include "editors/screen/screen_tool.hpp"

namespace stile {

/// What the palette offers for a screen.
struct ScreenItem {
  enum class Kind : std::uint8_t { Object, Faceplate, Library, Tag };
  Kind kind = Kind::Object;
  std::string name;

  std::string text() const { return static_cast<char>('0' + static_cast<int>(kind)) + name; }
  static ScreenItem from(std::string_view text) {
    return {static_cast<Kind>(text.at(0) - '0'), std::string(text.substr(1))};
  }
};

/// Turns the mouse into selections and edits, and draws the page with what a drag would do. Points are the page's.
class ScreenGestures {
 public:
  enum class Snap : std::uint8_t { Off, Fine, Main };

  explicit ScreenGestures(ScreenTool& tool) : tool_(tool) {}

  Snap snap = Snap::Fine;
  /// The page's units to one of the window's, which is how near is near.
  double unit = 1;
  /// The kind of object that the next drag draws, if any.
  std::string armed;

  void press(Point point, bool extend);
  void drag(Point point);
  /// Returns whether it added an object. May throw Error, as the tool does.
  bool release(Point point, bool copy);
  void cancel();
  bool dragging() const { return kind_ != Kind::None && moved_; }
  /// A drag that comes from the palette.
  void carry(const ScreenItem& item, Point point);
  /// In the first free place.
  void insert(const ScreenItem& item);
  /// By so many steps of the grid.
  void nudge(Point steps, bool resize);
  /// The object in front at that point.
  std::optional<std::uint32_t> object_at(Point point) const;
  /// Which way a handle of the selection there would pull.
  std::optional<Point> handle_at(Point point) const;

  /// In the window's units, from the page's corner. Objects that have problems in `build` are outlined.
  Scene draw(const Build& build) const;

 private:
  enum class Kind : std::uint8_t { None, Move, Resize, Band, Create, Carry };

  Point grid(Snap which) const;
  Piece piece_for(const ScreenItem& item) const;
  /// The shift that puts one of the places on another object's edge or middle, or else the first on the grid.
  double settle(std::initializer_list<double> places, bool across);
  Point settle(Point point);
  void draw_marks(Scene& scene, const Build& build) const;

  ScreenTool& tool_;
  Kind kind_ = Kind::None;
  bool moved_ = false;
  Point start_;
  Point handle_;
  Rect from_;
  Rect to_;
  ScreenItem item_;
  Piece carried_;
  /// What a carried tag would be bound to.
  std::optional<std::uint32_t> receiver_;
  std::optional<double> guide_x_;
  std::optional<double> guide_y_;
};

}  // namespace stile
