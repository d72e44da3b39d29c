#pragma once

#include <functional>

#include "drawing/scene.hpp"

namespace stile {

/// Lays things beneath each other and breaks them into pages. A page is drawn only when it is asked for.
class PageFlow {
 public:
  /// Draws at the scene's origin.
  using Painter = std::function<void(Scene&)>;

  struct Heading {
    std::string title;
    /// From 0.
    std::size_t page = 0;
  };
  struct Column {
    std::string title;
    /// Of the width, against the others'.
    double share = 1;
    Font font = Font::Small;
    Ink ink = Ink::Text;
  };

  explicit PageFlow(Point room) : room_(room) {}

  Point room() const { return room_; }
  std::size_t page_count() const { return pages_.size(); }
  const std::vector<Heading>& headings() const { return headings_; }
  /// The title of the last heading that starts on that page or before it.
  std::string title_of(std::size_t page) const;
  void paint(Scene& scene, std::size_t page) const;

  /// It starts a page, unless it is minor and there is room for something beneath it.
  void heading(const std::string& title, const std::string& note = "", bool is_minor = false);
  void paragraph(const std::string& text, Font font = Font::Body, Ink ink = Ink::Text);
  void add(double height, Painter painter);
  /// Cells wrap, rows break, and the titles come again on each page.
  void table(const std::vector<Column>& columns, const std::vector<std::vector<std::string>>& rows);
  /// It is made smaller to fit, and cut into pieces where it would become too small to read.
  void drawing(Scene scene);

 private:
  void new_page();
  void row(const std::vector<Column>& columns, const std::vector<std::string>& cells, bool is_title,
           const std::function<void()>& start_page);

  Point room_;
  std::vector<std::vector<std::pair<double, Painter>>> pages_;
  std::vector<Heading> headings_;
  double y_ = 0;
};

}  // namespace stile
