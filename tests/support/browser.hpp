#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "common/process.hpp"
#include "drawing/geometry.hpp"

namespace stile::test {

/// Real Chromium without a window, driven over its DevTools pipe. What waits throws if it waits in vain.
class Browser {
 public:
  /// It keeps its profile and its downloads in that folder.
  explicit Browser(const std::string& folder);
  ~Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  nlohmann::json call(const std::string& method, const nlohmann::json& parameters = nlohmann::json::object());
  void open(const std::string& address);
  void resize(int width, int height);
  /// A promise is waited for.
  nlohmann::json evaluate(const std::string& script);
  /// Until the script gives something that JavaScript takes as true, which is returned.
  nlohmann::json wait_for(const std::string& script);
  /// Waits until the panel shows the text, and returns its middle. The last one that matches is in front.
  Point find(const std::string& text);
  bool shows(const std::string& text);

  /// "mousePressed", "mouseMoved" or "mouseReleased".
  void mouse(const std::string& type, Point at);
  void click(Point at);
  void click(const std::string& text) { click(find(text)); }
  void tap(const std::string& text);
  /// As a browser names it.
  void key(const std::string& name);
  void type(const std::string& text);
  /// As PNG.
  std::string screenshot();

 private:
  ChildProcess process_;
  std::string session_;
  int next_id_ = 1;
};

}  // namespace stile::test
