#pragma once

#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "drawing/scene.hpp"

// What a panel shows, as it travels: JSON that holds shapes and never markup. A frame has only what has changed.

namespace stile {

/// One object, or a dialog, as a list of shapes.
std::string layer_json(const Scene& scene);

class FrameWriter {
 public:
  struct Layer {
    std::string key;
    /// Null if it has not changed.
    const Scene* scene = nullptr;
    /// Of the scene, if that is at hand.
    const std::string* json = nullptr;
  };
  /// From back to front.
  using Layers = std::vector<Layer>;

  /// Empty if nothing has changed since the last frame.
  std::string frame(Point size, const std::string& title, std::uint64_t view, const Layers& layers);
  /// Goes with the next frame.
  void attach_file(std::string name, std::string text) { file_ = {std::move(name), std::move(text)}; }

 private:
  std::tuple<Point, std::string, std::uint64_t> head_;
  std::vector<std::string> order_;
  std::map<std::string, std::string> sent_;
  std::map<std::string, std::shared_ptr<const PictureData>> pictures_;
  std::pair<std::string, std::string> file_;
};

/// Follows frames, as the browser does.
class FrameMirror {
 public:
  /// Throws Error if it is malformed.
  void apply(std::string_view frame);
  Scene scene() const;
  /// For events to name.
  std::uint64_t view() const { return view_; }
  /// The name and text of a file that a frame has brought, once.
  std::pair<std::string, std::string> take_file() { return std::exchange(file_, {}); }

 private:
  Point size_;
  std::uint64_t view_ = 0;
  std::vector<std::string> order_;
  std::map<std::string, std::vector<Shape>> layers_;
  std::map<std::string, std::shared_ptr<const PictureData>> pictures_;
  std::pair<std::string, std::string> file_;
};

}  // namespace stile
