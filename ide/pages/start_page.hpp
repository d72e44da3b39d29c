#pragma once

#include "ide/pages/page.hpp"
#include "ide/widgets/strip_window.hpp"

namespace stile {

class ProjectFiles;

/// Ways to begin: recent projects, and a picture of each template.
class StartPage final : public StripWindow, public Page {
 public:
  StartPage(wxWindow* parent, Shell& shell, ProjectFiles* files);

  std::string title() const override;

 private:
  struct Choice {
    enum class Kind : std::uint8_t { Button, Recent, Template } kind;
    std::string title;
    std::string detail;
    std::function<void()> action;
    std::optional<Scene> picture = {};
    std::size_t row = 0;
    Rect rect = {};
  };
  struct Row {
    std::string heading;
    double height = 0;
  };

  std::size_t row_count() const override { return rows_.size(); }
  Scene draw_row(std::size_t row, double width) override;
  void row_pressed(std::size_t row, Point point) override;
  void arrange();
  void paint(Scene& scene, const Choice& choice) const;
  void select(std::size_t index);
  void on_key(wxKeyEvent& event);
  std::optional<std::size_t> choice_at(std::size_t row, Point point) const;

  Shell& shell_;
  std::vector<Choice> choices_;
  std::vector<Row> rows_;
  std::size_t selected_ = 0;
};

}  // namespace stile
