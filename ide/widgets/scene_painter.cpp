#include "ide/widgets/scene_painter.hpp"

#include <wx/graphics.h>
#include <wx/imagpng.h>
#include <wx/log.h>
#include <wx/mstream.h>

#include <array>
#include <map>
#include <numbers>

#include "ide/widgets/look.hpp"

namespace stile {

wxBitmap picture_bitmap(const PictureData& picture, wxSize size, bool mono) {
  const wxLogNull quiet;
  wxImage image;
  if (picture.is_svg) {
    const wxBitmapBundle drawing = wxBitmapBundle::FromSVG(picture.bytes.c_str(), size);
    if (drawing.IsOk()) image = drawing.GetBitmap(size).ConvertToImage();
  } else {
    wxMemoryInputStream bytes(picture.bytes.data(), picture.bytes.size());
    if (wxPNGHandler().LoadFile(&image, bytes, false)) image.Rescale(size.x, size.y, wxIMAGE_QUALITY_HIGH);
  }
  return !image.IsOk() ? wxBitmap() : wxBitmap(mono ? image.ConvertToGreyscale() : image);
}

/// Making a font asks the display for its resolution, and measuring a text shapes it, so both outlast a paint.
struct ScenePainter::Cache {
  double scale = 0;
  const Theme* theme = nullptr;
  std::map<std::tuple<Font, double, Ink>, wxGraphicsFont> fonts;
  std::map<std::pair<Font, double>, double> heights;
  std::map<std::tuple<Font, double, std::string>, double> widths;
  std::map<std::tuple<std::shared_ptr<const PictureData>, int, int, bool>, wxBitmap> pictures;
};

class ScenePainter::Pass {
 public:
  Pass(wxGraphicsContext& context, const Scales& scales, Cache& cache)
      : context_(context), scale_(scales.pixels), zoom_(scales.fonts), density_(scales.density), cache_(cache) {
    constexpr std::size_t most_widths = 4000, most_fonts = 500, most_pictures = 100;
    if (cache.scale != scale_ || cache.theme != &current_theme() || cache.widths.size() > most_widths ||
        cache.fonts.size() > most_fonts || cache.pictures.size() > most_pictures)
      cache = {scale_, &current_theme()};
  }

  void operator()(const Path& path) {
    const double shift = set_pen(path.stroke);
    // On the pixel grid, the circles and dials of a screen would have dents.
    const bool smooth =
        path.points.size() > 8 && static_cast<std::uint32_t>(std::max(path.fill, path.stroke.ink)) >= own_colour;
    const auto at = [&](std::size_t index) {
      if (smooth) return wxPoint2DDouble(path.points[index].x * scale_, path.points[index].y * scale_);
      return wxPoint2DDouble(snap(path.points[index].x) + shift, snap(path.points[index].y) + shift);
    };
    wxGraphicsPath line = context_.CreatePath();
    line.MoveToPoint(at(0));
    for (std::size_t index = 1; index < path.points.size(); index += path.curved ? 3 : 1) {
      path.curved ? line.AddCurveToPoint(at(index), at(index + 1), at(index + 2)) : line.AddLineToPoint(at(index));
    }
    draw(line, path.fill, path.stroke);
  }

  void operator()(const Box& box) {
    const double shift = set_pen(box.stroke);
    const double x = snap(box.rect.x), y = snap(box.rect.y);
    const double width = snap(box.rect.right()) - x, height = snap(box.rect.bottom()) - y;
    wxGraphicsPath outline = context_.CreatePath();
    if (box.radius == 0) {
      outline.AddRectangle(x + shift, y + shift, width, height);
    } else {
      outline.AddRoundedRectangle(x + shift, y + shift, width, height,
                                  std::min({box.radius * scale_, width / 2, height / 2}));
    }
    draw(outline, box.fill, box.stroke);
  }

  void operator()(const Text& text) {
    const double size = std::round(text.shown_size() * 4) / 4;
    wxGraphicsFont& font = cache_.fonts[{text.font, size, text.ink}];
    if (font.IsNull()) {
      wxFont sized = screen_font(text.font);
      sized.SetFractionalPointSize(sized.GetFractionalPointSize() * zoom_ * size / size_of(text.font));
      font = context_.CreateFont(sized, colour(text.ink));
    }
    context_.SetFont(font);
    const wxString words = wx_text(text.text);
    double unused = 0;
    double& width = text.align == Align::Left ? unused : cache_.widths[{text.font, size, text.text}];
    double& height = cache_.heights[{text.font, size}];
    if ((text.align != Align::Left && width == 0) || height == 0)
      context_.GetTextExtent(words, &width, height == 0 ? &height : nullptr);
    if (text.vertical) {
      return context_.DrawText(words, text.rect.centre().x * scale_ - height / 2,
                               text.rect.centre().y * scale_ + width / 2, std::numbers::pi / 2);
    }
    const double spare = text.rect.width * scale_ - width;
    const double x = text.rect.x * scale_ + (text.align == Align::Left     ? 0
                                             : text.align == Align::Centre ? spare / 2
                                                                           : spare);
    context_.DrawText(words, std::round(x), std::round(text.rect.centre().y * scale_ - height / 2));
  }

  void operator()(const Picture& picture) {
    const auto pixels = [this](double units) {
      return static_cast<int>(std::clamp(snap(units) * density_, 1.0, max_picture_side));
    };
    const wxSize size(pixels(picture.rect.width), pixels(picture.rect.height));
    const auto [entry, added] = cache_.pictures.try_emplace({picture.data, size.x, size.y, picture.mono});
    if (added) entry->second = picture_bitmap(*picture.data, size, picture.mono);
    if (!entry->second.IsOk()) return (*this)(Box{picture.rect, Ink::None, {Ink::Error, 1, true}});
    context_.DrawBitmap(entry->second, snap(picture.rect.x), snap(picture.rect.y), snap(picture.rect.width),
                        snap(picture.rect.height));
  }

 private:
  double snap(double coordinate) const { return std::round(coordinate * scale_); }

  /// Lines are whole pixels wide and sit on the pixel grid, at any zoom. Returns the shift that takes.
  double set_pen(const Stroke& stroke) {
    if (stroke.ink == Ink::None) return 0;
    const double width = std::max(1.0, std::round(stroke.width * scale_));
    if (std::exchange(pen_, {stroke.ink, width, stroke.dashed}) == std::tuple(stroke.ink, width, stroke.dashed))
      return std::fmod(width, 2) / 2;
    wxGraphicsPenInfo pen(colour(stroke.ink), width, stroke.dashed ? wxPENSTYLE_USER_DASH : wxPENSTYLE_SOLID);
    static constexpr std::array<wxDash, 2> dashes{4, 4};
    if (stroke.dashed) pen.Dashes(dashes.size(), dashes.data());
    context_.SetPen(context_.CreatePen(pen));
    return std::fmod(width, 2) / 2;
  }

  void draw(const wxGraphicsPath& path, Ink fill, const Stroke& stroke) {
    if (fill != Ink::None) {
      context_.SetBrush(wxBrush(colour(fill)));
      context_.FillPath(path);
    }
    if (stroke.ink != Ink::None) context_.StrokePath(path);
  }

  wxGraphicsContext& context_;
  double scale_;
  double zoom_;
  double density_;
  Cache& cache_;
  std::tuple<Ink, double, bool> pen_;
};

ScenePainter::ScenePainter() : cache_(std::make_unique<Cache>()) {}
ScenePainter::~ScenePainter() = default;

void ScenePainter::paint(wxGraphicsContext& context, const Scene& scene, const Box& ground, const Scales& scales) {
  context.DisableOffset();
  Pass pass(context, scales, *cache_);
  pass(ground);
  for (const Shape& shape : scene.shapes()) std::visit(pass, shape);
}

}  // namespace stile
