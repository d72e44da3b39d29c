#include "editors/text/text_drawing.hpp"

#include <algorithm>

#include "common/text.hpp"

namespace stile {

Ink ink_of(CodeStyle style) {
  switch (style) {
  case CodeStyle::Keyword: return Ink::Accent;
  case CodeStyle::Type:
  case CodeStyle::Address: return Ink::Address;
  case CodeStyle::Function: return Ink::Comment;
  case CodeStyle::Literal:
  case CodeStyle::String: return Ink::Warning;
  case CodeStyle::Comment: return Ink::Dim;
  default: return Ink::Text;
  }
}

Scene draw_listing(const Names& names, const Program& program) {
  constexpr double margin = 54, title_height = 40, least_width = 700;
  Scene scene(estimated_metrics());
  const std::string text = join(split(program.text, '\t'), "  ");
  std::vector<CodeStyle> styles(text.size());
  for (const StyledRun& run : colour_code(names, text, text.size()))
    std::fill_n(&styles[run.start], run.length, run.style);

  Rect at{margin, title_height, 0, line_height(Font::Code)};
  scene.size.x = least_width;
  for (std::size_t start = 0, line = 1; start < text.size(); ++line, ++start, at.x = margin, at.y += at.height) {
    scene.text(std::to_string(line), {0, at.y, margin - 14, at.height}, Font::Small, Ink::Faint, Align::Right);
    for (std::size_t end = start; start < text.size() && text[start] != '\n'; start = end, at.x += at.width) {
      while (end < text.size() && text[end] != '\n' && styles[end] == styles[start]) ++end;
      at.width = scene.metrics().width(text.substr(start, end - start), Font::Code);
      scene.text(text.substr(start, end - start), at, Font::Code, ink_of(styles[start]));
      scene.size.x = std::max(scene.size.x, at.right() + 16);
    }
  }
  scene.size.y = at.y + 16;
  scene.text(program.comment.empty() ? program.name : program.name + ": " + program.comment,
             {margin, 0, scene.size.x - margin - 16, title_height}, Font::Strong, Ink::Text);
  return scene;
}

}  // namespace stile
