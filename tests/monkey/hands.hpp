#pragma once

#include <memory>
#include <string>

namespace stile::test {

/// Real key presses and mouse movements, sent to the display through XTest.
class Hands {
 public:
  Hands();
  ~Hands();
  Hands(const Hands&) = delete;
  Hands& operator=(const Hands&) = delete;

  /// X's names with a plus between them, as in "Control_L+z".
  void press(const std::string& keys) const;
  /// ASCII, on a US keyboard.
  void type(const std::string& text) const;
  void move(int x, int y) const;
  void button(unsigned number, bool down) const;

 private:
  struct Connection;
  std::unique_ptr<Connection> x_;
};

}  // namespace stile::test
