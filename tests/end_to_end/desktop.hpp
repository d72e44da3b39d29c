#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/process.hpp"
#include "drawing/geometry.hpp"
#include "drawing/theme.hpp"
#include "tests/support/support.hpp"

namespace stile::test {

/// The real IDE on a display of its own, driven with xdotool. What waits throws if it waits in vain.
class Desktop {
 public:
  Desktop();
  ~Desktop();

  /// With no program, the one that was built beside the tests. The first waits for its window.
  void start_ide(const std::vector<std::string>& arguments = {}, const std::string& program = "");
  void launch(const std::vector<std::string>& arguments, const std::string& program = "");
  Finished run_on_display(std::vector<std::string> command) const { return run(on_display(std::move(command))); }
  ChildProcess& ide() { return *ide_; }

  /// Key names with spaces between them, as in "ctrl+s Return".
  void press(const std::string& keys);
  void type(const std::string& text);
  /// Waits for a text box, types into it, presses Enter and waits for what was typed to go.
  void enter(const std::string& text);
  void click(Point point, int times = 1);
  void drag(Point from, Point to);
  /// Keeps the mouse button down there for the action, and long enough afterwards for the IDE to deal with it.
  void while_holding(Point point, const std::function<void()>& action);

  /// Waits until a window shows the text, and returns where. A final `*` matches anything.
  Rect find(const std::string& window, const std::string& text, std::size_t occurrence = 0);
  bool shows(const std::string& window, const std::string& text) const { return !matches(window, text).empty(); }
  /// Waits until a window with this title, such as one of the desktop's own dialogs, has the keyboard.
  void wait_for_window(const std::string& title) const;
  /// Answers the file dialog with this title.
  void choose_file(const std::string& title, const std::string& path);
  /// Whether the screen really has that colour there.
  bool has_ink(const Rect& area, Ink ink) const;

  const Scratch& files() const { return scratch_; }

 private:
  std::vector<Rect> matches(const std::string& window, const std::string& text) const;
  bool is_active(const std::string& title) const;
  std::vector<std::string> on_display(std::vector<std::string> command) const;
  void xdotool(std::vector<std::string> arguments) const;

  Scratch scratch_;
  ChildProcess server_;
  std::string display_;
  std::optional<ChildProcess> window_manager_;
  std::optional<ChildProcess> ide_;
};

}  // namespace stile::test
