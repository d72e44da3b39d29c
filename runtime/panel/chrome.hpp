#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runtime/screens/canvas.hpp"

// What a panel shows that the engineer did not draw. Its hot spots have no actions: each stands for a key.
namespace stile {

/// A question for the operator: a text to type, or a choice.
struct Dialog {
  std::string title;
  std::string hint;
  bool numeric = false;
  bool masked = false;
  std::vector<std::string> choices;
  /// Given what was typed, or a choice's number. Throws Error to keep the dialog open.
  std::function<void(const std::string&)> submit;
  std::string typed;
  std::string error;
  bool shifted = false;
  std::size_t first_choice = 0;
};

inline constexpr std::size_t choices_on_page = 5;
/// With a choice's number after it, the key that picks it.
inline constexpr std::string_view choice_key = "Choice ";
inline constexpr std::string_view login_key = "LogIn";

/// All that shows: the display, and beneath one that has no touch, its keys.
Point stage_size(const Display& display);
Drawing draw_keys(const PanelData& data, std::uint32_t function_keys);
Drawing draw_dialog(const PanelData& data, const Dialog& dialog);
/// Its ground, its title and the button that closes it. The first hot spot is the whole window, and has no key.
Drawing draw_popup_frame(const PanelData& data, const PanelPart& popup);
/// In place of a screen: lines of text, and buttons, each a caption and a key.
Drawing draw_notice_page(const PanelData& data, const std::string& title, const std::vector<std::string>& lines,
                         const std::vector<std::pair<std::string, std::string>>& buttons);
/// A message at the foot, and a word on the mode at the head. Either may be empty.
Drawing draw_messages(const PanelData& data, const std::string& message, const std::string& mode);

}  // namespace stile
