#include "tests/end_to_end/desktop.hpp"

#include <thread>
#include "common/files.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"

namespace stile::test {
namespace {

std::string whole(double coordinate) { return std::to_string(static_cast<int>(coordinate)); }

}  // namespace

Desktop::Desktop()
    : server_({"Xvfb", "-displayfd", "1", "-screen", "0", "1500x940x24", "-dpi", "96", "-nolisten", "tcp", "-noreset",
               "-fbdir", scratch_ / ""}),
      display_(":" + server_.read_line(std::chrono::seconds(60)).value()) {
  window_manager_.emplace(on_display({"openbox", "--startup", "echo ready"}));
  if (!window_manager_->read_line(std::chrono::seconds(60))) fail("the window manager did not start");
}

Desktop::~Desktop() = default;

std::vector<std::string> Desktop::on_display(std::vector<std::string> command) const {
  // The locale has a decimal comma, which nothing that the IDE saves or sends may follow. GTK frees little at the end.
  command.insert(command.begin(), {"env",
                                   "-u",
                                   "WAYLAND_DISPLAY",
                                   "-u",
                                   "XDG_CONFIG_HOME",
                                   "-u",
                                   "XDG_STATE_HOME",
                                   "-u",
                                   "GTK_THEME",
                                   "-u",
                                   "LANGUAGE",
                                   "-u",
                                   "LC_MESSAGES",
                                   "DISPLAY=" + display_,
                                   "HOME=" + scratch_ / "",
                                   "NO_AT_BRIDGE=1",
                                   "LSAN_OPTIONS=detect_leaks=0",
                                   "GSETTINGS_BACKEND=memory",
                                   "DBUS_SESSION_BUS_ADDRESS=disabled:",
                                   "LC_ALL=",
                                   "LANG=C.UTF-8",
                                   "LC_NUMERIC=de_DE.UTF-8"});
  return command;
}

void Desktop::launch(const std::vector<std::string>& arguments, const std::string& program) {
  ide_.reset();
  scratch_.write("report", "");
  std::vector<std::string> command{program.empty() ? sibling_program("stile-ide").string() : program, "--report",
                                   scratch_ / "report"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  ide_.emplace(on_display(command));
}

void Desktop::start_ide(const std::vector<std::string>& arguments, const std::string& program) {
  launch(arguments, program);
  // GTK lays the window out once at its least size before the window manager has placed it.
  if (!eventually([&] { return find("title", "*").width == 1500; })) fail("the IDE's window never filled the screen");
  find("navigator", "Tags");
}

void Desktop::xdotool(std::vector<std::string> arguments) const {
  arguments.insert(arguments.begin(), "xdotool");
  const Finished result = run(on_display(arguments));
  if (result.status != 0) fail("xdotool failed: {}", result.err);
}

void Desktop::press(const std::string& keys) {
  std::vector<std::string> arguments = split(keys, ' ');
  arguments.insert(arguments.begin(), "key");
  xdotool(arguments);
}

void Desktop::type(const std::string& text) { xdotool({"type", "--", text}); }

void Desktop::enter(const std::string& text) {
  find("typing", "*");
  type(text);
  find("typing", text);
  press("Return");
  if (!eventually([&] { return !shows("typing", text); })) fail("'{}' was not accepted", text);
}

void Desktop::click(Point point, int times) {
  xdotool(
      {"mousemove", whole(point.x), whole(point.y), "click", "--repeat", std::to_string(times), "--delay", "40", "1"});
}

void Desktop::drag(Point from, Point to) {
  xdotool({"mousemove", whole(from.x), whole(from.y), "mousedown", "1"});
  // A hand passes through the places in between.
  for (const double part : {0.03, 0.1, 0.5, 1.0})
    xdotool({"mousemove", whole(from.x + (to.x - from.x) * part), whole(from.y + (to.y - from.y) * part)});
  xdotool({"mouseup", "1"});
}

void Desktop::while_holding(Point point, const std::function<void()>& action) {
  xdotool({"mousemove", whole(point.x), whole(point.y), "mousedown", "1"});
  action();
  xdotool({"sleep", "0.5", "mouseup", "1"});
}

std::vector<Rect> Desktop::matches(const std::string& window, const std::string& text) const {
  std::vector<Rect> found;
  for (const std::string& line : split(read_file(scratch_ / "report"), '\n')) {
    const std::vector<std::string> cells = split(line, '\t');
    if (cells.size() != 6 || cells[0] != window) continue;
    if (text.ends_with('*') ? !cells[1].starts_with(text.substr(0, text.size() - 1)) : cells[1] != text) continue;
    found.push_back({std::stod(cells[2]), std::stod(cells[3]), std::stod(cells[4]), std::stod(cells[5])});
  }
  return found;
}

Rect Desktop::find(const std::string& window, const std::string& text, std::size_t occurrence) {
  std::vector<Rect> found;
  if (!eventually([&] { return (found = matches(window, text)).size() > occurrence; })) {
    fail("'{}' never showed in {}. It has:\n{}", text, window,
         run({"grep", "-E", "^(title|status|" + window + ")", scratch_ / "report"}).out);
  }
  return found[occurrence];
}

bool Desktop::is_active(const std::string& title) const {
  return run(on_display({"xdotool", "getactivewindow", "getwindowname"})).out == title + "\n";
}

void Desktop::wait_for_window(const std::string& title) const {
  if (!eventually([&] { return is_active(title); })) fail("the window '{}' never came up", title);
}

void Desktop::choose_file(const std::string& title, const std::string& path) {
  wait_for_window(title);
  press("ctrl+a");
  type(path);
  // GTK ignores the button until it has read the folder. Unlike Enter, its key means nothing to the next dialog.
  const bool closed = eventually([&] {
    press(title.starts_with("Save") ? "alt+s" : "alt+o");
    // A press that comes as the dialog closes would open one of the main window's menus.
    for (int look = 0; look < 20 && is_active(title); ++look)
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    return !is_active(title);
  });
  if (!closed) fail("'{}' would not take {}", title, path);
}

bool Desktop::has_ink(const Rect& area, Ink ink) const {
  // Xvfb keeps the screen in this file, in XWD format: a big-endian header, colour entries, then BGRX pixels.
  const std::string screen = read_file(scratch_ / "Xvfb_screen0");
  const auto byte = [&](std::size_t at) { return std::uint32_t{static_cast<unsigned char>(screen.at(at))}; };
  const auto field = [&](std::size_t at) {
    return std::size_t{byte(at) << 24 | byte(at + 1) << 16 | byte(at + 2) << 8 | byte(at + 3)};
  };
  const std::size_t pixels = field(0) + 12 * field(76), stride = field(48);
  for (auto y = static_cast<std::size_t>(area.y); y < static_cast<std::size_t>(area.bottom()); ++y) {
    for (auto x = static_cast<std::size_t>(area.x); x < static_cast<std::size_t>(area.right()); ++x) {
      const std::size_t at = pixels + y * stride + 4 * x;
      if ((byte(at + 2) << 16 | byte(at + 1) << 8 | byte(at)) == light_theme().rgb(ink)) return true;
    }
  }
  return false;
}

}  // namespace stile::test
