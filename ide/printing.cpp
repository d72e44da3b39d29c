#include "ide/printing.hpp"

#include <wx/graphics.h>
#include <wx/imagpng.h>
#include <wx/mstream.h>
#include <wx/print.h>

#include "common/bytes.hpp"
#include "common/files.hpp"
#include "common/text.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/dialogs/progress_dialog.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/scene_painter.hpp"
#include "reports/pdf_writer.hpp"

namespace stile {
namespace {

/// By name. They are made here because the toolkit must not be used on another thread.
std::map<std::string, std::string> svg_pictures_as_png(const Project& project) {
  constexpr double longer_side = 1200;
  std::map<std::string, std::string> pngs;
  for (const PanelNode& node : project.panel.children) {
    try {
      const PictureData picture =
          node.kind == "picture" ? read_picture(node.get("name"), from_base64(node.text)) : PictureData();
      if (!picture.is_svg) continue;
      const double scale = longer_side / std::max(picture.size.x, picture.size.y);
      const wxBitmap bitmap = picture_bitmap(picture,
                                             {std::max(static_cast<int>(picture.size.x * scale), 1),
                                              std::max(static_cast<int>(picture.size.y * scale), 1)},
                                             false);
      wxImage image = bitmap.IsOk() ? bitmap.ConvertToImage() : wxImage();
      wxMemoryOutputStream bytes;
      if (!image.IsOk() || !wxPNGHandler().SaveFile(&image, bytes, false)) continue;
      std::string& png = pngs[picture.name] = std::string(bytes.GetLength(), '\0');
      bytes.CopyTo(png.data(), png.size());
    } catch (const Error&) {
      // The Problems pane has it already.
      continue;
    }
  }
  return pngs;
}

class PrintedPages final : public wxPrintout {
 public:
  explicit PrintedPages(const Printout& printout) : wxPrintout(wx_text(printout.title())), printout_(printout) {}

  void GetPageInfo(int* first, int* last, int* from, int* to) override {
    *first = *from = 1;
    *last = *to = static_cast<int>(printout_.page_count());
  }
  bool HasPage(int number) override {
    return number >= 1 && static_cast<std::size_t>(number) <= printout_.page_count();
  }

  bool OnPrintPage(int number) override {
    // The painter rounds to whole pixels, so it is given small ones.
    constexpr double fineness = 8;
    const Scene page = on_white_paper(printout_.page(number - 1));
    FitThisSizeToPage({static_cast<int>(page.size.x * fineness), static_cast<int>(page.size.y * fineness)});
    const std::unique_ptr<wxGraphicsContext> context(wxGraphicsContext::CreateFromUnknownDC(*GetDC()));
    if (!context) return false;
    // Fonts are sized in points, and what a point comes to differs from one kind of context to another.
    constexpr std::string_view sample = "The quick brown fox jumps over the lazy dog";
    wxFont font = screen_font(Font::Body);
    font.SetFractionalPointSize(font.GetFractionalPointSize() * fineness);
    double width = 0;
    context->SetFont(font, *wxBLACK);
    context->GetTextExtent(wx_text(sample), &width, nullptr);
    ScenePainter().paint(
        *context, page, {},
        {fineness, fineness * fineness * screen_metrics().width(sample, Font::Body) / std::max(width, 1.0), 0.4});
    return true;
  }

 private:
  const Printout& printout_;
};

}  // namespace

Scene on_white_paper(const Scene& page) {
  const auto fix = [](Ink& ink) { ink = ink == Ink::None ? ink : rgb_ink(light_theme().rgb(ink)); };
  const auto fix_all = [&](auto& shape) {
    if constexpr (requires { shape.ink; }) fix(shape.ink);
    if constexpr (requires { shape.fill; }) {
      fix(shape.fill);
      fix(shape.stroke.ink);
    }
  };
  Scene sheet(page.metrics());
  sheet.size = page.size;
  sheet.box(Rect::between({}, page.size), rgb_ink(0xFFFFFF));
  for (Shape shape : page.shapes()) {
    std::visit(fix_all, shape);
    sheet.add(std::move(shape));
  }
  return sheet;
}

std::optional<std::string> save_pdf(wxWindow& parent, const Project& project,
                                    const std::shared_ptr<const Printout>& printout) {
  const std::filesystem::path file =
      ask_file(parent, "Save PDF", "PDF documents (*.pdf)|*.pdf", wx_text(printout->title() + ".pdf"));
  if (file.empty()) return std::nullopt;
  if (file.extension() == ".stile") fail("That is the name of a project. Give it another name.");
  const std::optional<Pdf> pdf = with_progress<Pdf>(
      parent, "Writing the PDF", [printout, pngs = svg_pictures_as_png(project)](Progress& progress) {
        return to_pdf(*printout, progress, [&](const PictureData& picture) {
          return pngs.contains(picture.name) ? pngs.at(picture.name) : "";
        });
      });
  if (!pdf) return std::nullopt;
  write_file_atomically(file, pdf->bytes);
  if (!pdf->shortfalls.empty()) fail("Saved, but {}.", join(pdf->shortfalls, "; "));
  return "Saved " + utf8(wx_path(file));
}

void send_to_printer(wxWindow& parent, const Printout& printout) {
  wxPrintData paper;
  paper.SetOrientation(wxLANDSCAPE);
  paper.SetPaperId(printout.paper().name == "A3"   ? wxPAPER_A3
                   : printout.paper().name == "A4" ? wxPAPER_A4
                                                   : wxPAPER_LETTER);
  wxPrintDialogData choices(paper);
  wxPrinter printer(&choices);
  PrintedPages pages(printout);
  if (!printer.Print(&parent, &pages) && wxPrinter::GetLastError() == wxPRINTER_ERROR)
    fail("The pages could not be printed.");
}

}  // namespace stile
