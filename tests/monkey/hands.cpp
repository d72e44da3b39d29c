#include "tests/monkey/hands.hpp"

#include <X11/XKBlib.h>
#include <X11/extensions/XTest.h>

#include "common/error.hpp"
#include "common/text.hpp"

namespace stile::test {

struct Hands::Connection {
  Display* display = XOpenDisplay(nullptr);

  void key(KeySym symbol, bool down) const {
    XTestFakeKeyEvent(display, XKeysymToKeycode(display, symbol), down ? True : False, CurrentTime);
  }
};

Hands::Hands() : x_(std::make_unique<Connection>()) {
  if (!x_->display) fail("there is no display");
}

Hands::~Hands() { XCloseDisplay(x_->display); }

void Hands::press(const std::string& keys) const {
  const std::vector<std::string> names = split(keys, '+');
  for (const std::string& name : names) x_->key(XStringToKeysym(name.c_str()), true);
  for (std::size_t index = names.size(); index-- > 0;) x_->key(XStringToKeysym(names[index].c_str()), false);
  XSync(x_->display, False);
}

void Hands::type(const std::string& text) const {
  const KeySym shift = XStringToKeysym("Shift_L");
  for (const char c : text) {
    const KeySym symbol = static_cast<unsigned char>(c);
    if (c < ' ' || c > '~') continue;
    const bool is_shifted = XkbKeycodeToKeysym(x_->display, XKeysymToKeycode(x_->display, symbol), 0, 0) != symbol;
    if (is_shifted) x_->key(shift, true);
    for (const bool down : {true, false}) x_->key(symbol, down);
    if (is_shifted) x_->key(shift, false);
  }
  XSync(x_->display, False);
}

void Hands::move(int x, int y) const {
  XTestFakeMotionEvent(x_->display, -1, x, y, CurrentTime);
  XSync(x_->display, False);
}

void Hands::button(unsigned number, bool down) const {
  XTestFakeButtonEvent(x_->display, number, down ? True : False, CurrentTime);
  XSync(x_->display, False);
}

}  // namespace stile::test
