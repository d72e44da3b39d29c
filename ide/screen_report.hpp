#pragma once

#include <wx/timer.h>

#include <filesystem>
#include <string>

namespace stile {

/// Keeps a file that says what text the IDE's drawings show and where, so that a test can aim the mouse
/// without knowing the fonts. Each line is: window, text, and x, y, width and height on the screen.
class ScreenReport final : public wxTimer {
 public:
  explicit ScreenReport(std::filesystem::path file);
  void Notify() override;
  void write();

 private:
  std::filesystem::path file_;
  std::string written_;
};

}  // namespace stile
