#pragma once

#include <wx/bitmap.h>

#include <memory>

#include "drawing/scene.hpp"

class wxGraphicsContext;

namespace stile {

/// Paints scenes on a window or a printer, and keeps fonts and pictures from one to the next.
class ScenePainter {
 public:
  struct Scales {
    /// Of the context, for each unit of the scene.
    double pixels = 1;
    /// Of the fonts' usual sizes.
    double fonts = 1;
    /// The device's own dots for each of those pixels.
    double density = 1;
  };

  ScenePainter();
  ~ScenePainter();
  ScenePainter(const ScenePainter&) = delete;
  ScenePainter& operator=(const ScenePainter&) = delete;

  void paint(wxGraphicsContext& context, const Scene& scene, const Box& ground, const Scales& scales);

 private:
  struct Cache;
  class Pass;

  std::unique_ptr<Cache> cache_;
};

/// Not valid if the picture cannot be read.
wxBitmap picture_bitmap(const PictureData& picture, wxSize size, bool mono);

}  // namespace stile
