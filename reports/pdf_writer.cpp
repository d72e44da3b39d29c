#include "reports/pdf_writer.hpp"

#include <hpdf.h>

#include <map>

#include "common/installation.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

HPDF_REAL real(double value) { return static_cast<HPDF_REAL>(std::clamp(value, -30'000.0, 30'000.0)); }

/// It lets readers search and copy the text. libharu's own uses an operator that is not allowed there.
std::string identity_to_unicode() {
  std::string map =
      "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n/CIDSystemInfo << /Registry (Adobe) /Ordering "
      "(UCS) /Supplement 0 >> def\n"
      "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n1 begincodespacerange <0000> <FFFF> endcodespacerange\n";
  for (int high = 0; high < 256; ++high)
    map += fmt::format("1 beginbfrange <{0:02X}00> <{0:02X}FF> <{0:02X}00> endbfrange\n", high);
  return map + "endcmap CMapName currentdict /CMap defineresource pop end end\n";
}

class PdfWriter {
 public:
  PdfWriter(const std::string& title, const PngMaker& png_of) : png_of_(png_of) {
    if (!pdf_) fail("there is no memory for the PDF");
    HPDF_SetCompressionMode(pdf_.get(), HPDF_COMP_ALL);
    HPDF_UseUTFEncodings(pdf_.get());
    HPDF_SetCurrentEncoder(pdf_.get(), "UTF-8");
    HPDF_SetPagesConfiguration(pdf_.get(), 1000);
    const char* const chosen = std::getenv("STILE_PDF_FONT");
    text_font_ = load_font(chosen ? chosen : STILE_TEXT_FONT);
    code_font_ = load_font(STILE_CODE_FONT);
    HPDF_SetInfoAttr(pdf_.get(), HPDF_INFO_TITLE, in_plane(title).c_str());
    HPDF_SetInfoAttr(pdf_.get(), HPDF_INFO_CREATOR, ("Stile " + std::string(version())).c_str());
  }

  void add_page(const Scene& scene, Point points) {
    pages_.push_back(page_ = HPDF_AddPage(pdf_.get()));
    check();
    HPDF_Page_SetWidth(page_, real(points.x));
    HPDF_Page_SetHeight(page_, real(points.y));
    height_ = scene.size.y;
    const HPDF_REAL scale = real(points.x / scene.size.x);
    HPDF_Page_Concat(page_, scale, 0, 0, scale, 0, 0);
    HPDF_Page_SetLineCap(page_, HPDF_ROUND_END);
    HPDF_Page_SetLineJoin(page_, HPDF_ROUND_JOIN);
    for (const Shape& shape : scene.shapes()) std::visit(*this, shape);
    check();
  }

  void add_bookmark(const std::string& title, std::size_t page) {
    HPDF_Outline_SetDestination(
        HPDF_CreateOutline(pdf_.get(), nullptr, in_plane(title).c_str(), HPDF_GetEncoder(pdf_.get(), "UTF-8")),
        HPDF_Page_CreateDestination(pages_.at(page)));
  }

  Pdf finish() {
    HPDF_SaveToStream(pdf_.get());
    check();
    HPDF_UINT32 size = HPDF_GetStreamSize(pdf_.get());
    Pdf made{std::string(size, '\0')};
    HPDF_ReadFromStream(pdf_.get(), reinterpret_cast<HPDF_BYTE*>(made.bytes.data()), &size);
    if (!missing_.empty()) {
      std::string letters;
      for (const char32_t character : missing_) append_character(letters, character);
      made.shortfalls.push_back(
          fmt::format("the font has no {}; STILE_PDF_FONT can name a TrueType file that does", excerpt(letters)));
    }
    for (const auto& [name, image] : images_) {
      if (!image)
        made.shortfalls.push_back(fmt::format("the picture {} is shown as a frame{}", excerpt(name),
                                              png_of_ ? "" : "; only the IDE prints SVG pictures"));
    }
    return made;
  }

  void operator()(const Path& path) {
    if (!begin(path.fill, path.stroke)) return;
    const auto x = [&](std::size_t index) { return real(path.points[index].x); };
    const auto y = [&](std::size_t index) { return real(height_ - path.points[index].y); };
    HPDF_Page_MoveTo(page_, x(0), y(0));
    for (std::size_t at = 1; at < path.points.size(); at += path.curved ? 3 : 1)
      path.curved ? HPDF_Page_CurveTo(page_, x(at), y(at), x(at + 1), y(at + 1), x(at + 2), y(at + 2))
                  : HPDF_Page_LineTo(page_, x(at), y(at));
    end(path.fill, path.stroke);
  }

  void operator()(const Box& box) {
    const Rect& rect = box.rect;
    const double radius = std::min({box.radius, rect.width / 2, rect.height / 2});
    if (radius <= 0) {
      if (!begin(box.fill, box.stroke)) return;
      HPDF_Page_Rectangle(page_, real(rect.x), real(height_ - rect.bottom()), real(rect.width), real(rect.height));
      return end(box.fill, box.stroke);
    }
    // Each side is a straight curve, and each corner a quarter of a circle.
    const double handle = 0.448 * radius;
    Path outline{{{rect.x + radius, rect.y}}, box.stroke, box.fill, true};
    Point along{1, 0};
    for (const Point corner :
         {Point{rect.right(), rect.y}, {rect.right(), rect.bottom()}, {rect.x, rect.bottom()}, {rect.x, rect.y}}) {
      const Point next{-along.y, along.x}, last = outline.points.back();
      const auto from_corner = [&](Point way, double length) { return corner + Point{way.x * length, way.y * length}; };
      outline.points.insert(outline.points.end(),
                            {last, from_corner(along, -radius), from_corner(along, -radius),
                             from_corner(along, -handle), from_corner(next, handle), from_corner(next, radius)});
      along = next;
    }
    (*this)(outline);
  }

  void operator()(const Text& text) {
    HPDF_Font font = text.font == Font::Code ? code_font_ : text_font_;
    const std::string words = in_font(text.text, font);
    const double size = std::clamp(text.shown_size(), 0.5, 590.0);
    HPDF_Page_SetFontAndSize(page_, font, real(size));
    const double natural = HPDF_Page_TextWidth(page_, words.c_str()),
                 room = text.vertical ? text.rect.height : text.rect.width;
    const double squeeze = natural > room && room > 0 ? room / natural : 1, width = natural * squeeze,
                 drop = 0.36 * size;
    const double x = text.rect.x + (text.rect.width - width) * (text.align == Align::Left     ? 0
                                                                : text.align == Align::Centre ? 0.5
                                                                                              : 1);
    // The font has one weight, so a heavier one is drawn with an outline.
    begin(text.ink, {is_strong(text.font) ? text.ink : Ink::None, size / 32});
    HPDF_Page_BeginText(page_);
    HPDF_Page_SetTextRenderingMode(page_, is_strong(text.font) ? HPDF_FILL_THEN_STROKE : HPDF_FILL);
    const Point centre = text.rect.centre();
    text.vertical ? HPDF_Page_SetTextMatrix(page_, 0, real(squeeze), -1, 0, real(centre.x + drop),
                                            real(height_ - centre.y - width / 2))
                  : HPDF_Page_SetTextMatrix(page_, real(squeeze), 0, 0, 1, real(x), real(height_ - centre.y - drop));
    HPDF_Page_ShowText(page_, words.c_str());
    HPDF_Page_EndText(page_);
  }

  void operator()(const Picture& picture) {
    const PictureData& data = *picture.data;
    const auto [entry, is_new] = images_.try_emplace(data.name);
    const std::string png = !is_new ? "" : !data.is_svg ? data.bytes : png_of_ ? png_of_(data) : "";
    if (!png.empty()) {
      check();
      entry->second = HPDF_LoadPngImageFromMem(pdf_.get(), reinterpret_cast<const HPDF_BYTE*>(png.data()),
                                               static_cast<HPDF_UINT>(png.size()));
      HPDF_ResetError(pdf_.get());
    }
    const Rect& rect = picture.rect;
    if (entry->second)
      return void(HPDF_Page_DrawImage(page_, entry->second, real(rect.x), real(height_ - rect.bottom()),
                                      real(rect.width), real(rect.height)));
    (*this)(Box{rect, Ink::None, {Ink::Dim, 1, true}});
    (*this)(Text{data.name, rect, Font::Small, Ink::Dim, Align::Centre});
  }

 private:
  void check() const {
    if (const HPDF_STATUS error = HPDF_GetError(pdf_.get()); error != HPDF_OK)
      fail("the PDF could not be made: libharu's error {:#x}", error);
  }

  HPDF_Font load_font(const char* file) const {
    const char* const name = HPDF_LoadTTFontFromFile(pdf_.get(), file, HPDF_TRUE);
    HPDF_Font font = name ? HPDF_GetFont(pdf_.get(), name, "UTF-8") : nullptr;
    if (!font) fail("cannot use {} for the PDF: it is missing, or not a TrueType font", file);
    HPDF_Dict to_unicode = HPDF_DictStream_New(pdf_->mmgr, pdf_->xref);
    check();
    to_unicode->filter = HPDF_STREAM_FILTER_FLATE_DECODE;
    HPDF_Stream_WriteStr(to_unicode->stream, identity_to_unicode().c_str());
    HPDF_Dict_Add(font, "ToUnicode", to_unicode);
    return font;
  }

  /// libharu has only the first 65,536 characters.
  static std::string in_plane(std::string_view text) {
    std::string kept;
    for (std::size_t at = 0; at < text.size();) {
      const char32_t character = next_character(text, at);
      append_character(kept, character >= 0xFFFE ? U'?' : std::max(character, U' '));
    }
    return kept;
  }

  std::string in_font(std::string_view text, HPDF_Font font) {
    for (std::size_t at = 0; at < text.size();) {
      const char32_t character = next_character(text, at);
      if (character > 0x7F &&
          (character >= 0xFFFE || HPDF_TTFontDef_GetGlyphid(static_cast<HPDF_FontAttr>(font->attr)->fontdef,
                                                            static_cast<HPDF_UINT16>(character)) == 0))
        missing_.insert(std::min<char32_t>(character, 0x10FFFF));
    }
    return in_plane(text);
  }

  /// False if nothing would show.
  bool begin(Ink fill, const Stroke& stroke) {
    const auto use = [this](Ink ink, auto set) {
      const std::uint32_t rgb = ink == Ink::None ? 0 : light_theme().rgb(ink);
      if (ink != Ink::None)
        set(page_, real((rgb >> 16) / 255.0), real((rgb >> 8 & 0xFF) / 255.0), real((rgb & 0xFF) / 255.0));
    };
    use(fill, HPDF_Page_SetRGBFill);
    use(stroke.ink, HPDF_Page_SetRGBStroke);
    if (stroke.ink == Ink::None) return fill != Ink::None;
    constexpr std::array<HPDF_UINT16, 2> dashes{4, 4};
    HPDF_Page_SetLineWidth(page_, real(stroke.width));
    HPDF_Page_SetDash(page_, stroke.dashed ? dashes.data() : nullptr, stroke.dashed ? dashes.size() : 0, 0);
    return true;
  }

  void end(Ink fill, const Stroke& stroke) {
    (fill == Ink::None ? HPDF_Page_Stroke : stroke.ink == Ink::None ? HPDF_Page_Fill : HPDF_Page_FillStroke)(page_);
  }

  std::unique_ptr<std::remove_pointer_t<HPDF_Doc>, decltype(&HPDF_Free)> pdf_{HPDF_New(nullptr, nullptr), HPDF_Free};
  const PngMaker& png_of_;
  HPDF_Font text_font_ = nullptr;
  HPDF_Font code_font_ = nullptr;
  std::vector<HPDF_Page> pages_;
  HPDF_Page page_ = nullptr;
  double height_ = 0;
  /// Null for those that could not be read.
  std::map<std::string, HPDF_Image> images_;
  std::set<char32_t> missing_;
};

}  // namespace

Pdf to_pdf(const Printout& printout, Progress& progress, const PngMaker& png_of) {
  PdfWriter writer(printout.title(), png_of);
  for (std::size_t page = 0; page < printout.page_count(); ++page) {
    progress.report(0.8 * static_cast<double>(page) / static_cast<double>(printout.page_count()));
    writer.add_page(printout.page(page), printout.paper().points);
  }
  for (const PageFlow::Heading& heading : printout.contents()) writer.add_bookmark(heading.title, heading.page);
  Pdf made = writer.finish();
  progress.report(1);
  return made;
}

}  // namespace stile
