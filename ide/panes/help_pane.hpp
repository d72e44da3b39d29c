#pragma once

#include <string>
#include <vector>

#include "ide/pane.hpp"
#include "ide/widgets/row_window.hpp"

namespace stile {

/// Explains one instruction from its declaration, or sums up ST or the Lua functions.
class HelpPane final : public RowWindow {
 public:
  HelpPane(wxWindow* parent, Shell& shell);

  /// An instruction's name, or a language's.
  void explain(const std::string& topic);

 private:
  struct Paragraph {
    std::string text;
    Font font = Font::Body;
    Ink ink = Ink::Text;
    double indent = 0;
  };

  void describe(const Block& block);
  void wrap();
  void paint_row(Scene& scene, std::size_t row, const Rect& rect) override;
  std::string empty_text() const override {
    return "Select an instruction in a rung, in ST or in the palette, and press F1.";
  }
  void row_selected(std::size_t /*row*/) override { select_row(std::nullopt); }

  Shell& shell_;
  std::vector<Paragraph> paragraphs_;
  std::vector<Paragraph> lines_;
};

}  // namespace stile
