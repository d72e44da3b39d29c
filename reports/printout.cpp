#include "reports/printout.hpp"

#include <ctime>

#include "common/bytes.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"
#include "common/translation.hpp"
#include "project/project_file.hpp"
#include "reports/printed_parts.hpp"

namespace stile {
namespace {

// A page has more of the scene's units than a screen of its size, because paper shows finer detail.
constexpr double units_per_point = 1.5, margin = 40, padding = 14, block_height = 44;

Point room_in(Point size) { return {size.x - 2 * (margin + padding), size.y - 2 * (margin + padding) - block_height}; }

}  // namespace

std::string today() {
  const std::time_t now = std::time(nullptr);
  std::array<char, 16> text{};
  std::tm parts{};
  return {text.data(), std::strftime(text.data(), text.size(), "%F", localtime_r(&now, &parts))};
}

Printout::Printout(Project project, PrintOptions options, Progress& progress)
    : document_(std::move(project)),
      options_(std::move(options)),
      size_{options_.paper.points.x * units_per_point, options_.paper.points.y * units_per_point},
      version_(to_hex(sha256(project_xml(document_.project()))).substr(0, 12)),
      contents_(room_in(size_)),
      body_(room_in(size_)) {
  const auto has = [this](PrintedPart part) { return !options_.left_out.contains(part); };
  if (has(PrintedPart::Hardware)) print_hardware(body_, document_.project());
  if (has(PrintedPart::Tags)) print_tags(body_, document_.project());
  if (has(PrintedPart::Logic)) print_logic(body_, document_, progress);
  if (has(PrintedPart::Screens)) print_panel(body_, document_.project());
  if (has(PrintedPart::Scripts)) print_scripts(body_, document_.project());
  progress.report(0.9);
  if (has(PrintedPart::CrossReference)) print_cross_reference(body_, document_);
  contents_.heading(tr("Contents"));
  for (const PageFlow::Heading& heading : body_.headings()) {
    contents_.add(22, [this, heading](Scene& scene) {
      const double width = contents_.room().x * 0.7;
      scene.text(heading.title, {0, 0, width - 60, 22}, Font::Body, Ink::Text);
      scene.text(std::to_string(first_body_page() + heading.page + 1), {width - 50, 0, 50, 22}, Font::Body, Ink::Text,
                 Align::Right);
      scene.line({0, 22}, {width, 22}, {Ink::Rule});
    });
  }
}

std::vector<PageFlow::Heading> Printout::contents() const {
  std::vector<PageFlow::Heading> all = body_.headings();
  for (PageFlow::Heading& heading : all) heading.page += first_body_page();
  return all;
}

Scene Printout::page(std::size_t index) const {
  Scene scene(estimated_metrics());
  scene.size = size_;
  paint_title_block(scene, index);
  scene.origin = {margin + padding, margin + padding};
  if (index == 0) {
    paint_title_page(scene);
  } else {
    index < first_body_page() ? contents_.paint(scene, index - 1) : body_.paint(scene, index - first_body_page());
  }
  return scene;
}

void Printout::paint_title_page(Scene& scene) const {
  constexpr double enlargement = 3.2, indent = 70;
  const Project& project = document_.project();
  const double width = body_.room().x - 2 * indent;
  Scene large(scene.metrics());
  large.text(title(), {0, 0, width / enlargement, 20}, Font::Strong, Ink::Text);
  scene.origin = scene.origin + Point{indent, body_.room().y * 0.24};
  scene.insert(large, enlargement);
  scene.box({0, 74, 120, 4}, Ink::Accent);
  Rect line{0, 100, width, 20};
  for (const std::string& text : scene.metrics().wrap(project.settings.comment, Font::Body, width, 8))
    scene.text(text, std::exchange(line, line.moved({0, 20})), Font::Body, Ink::Text);
  std::size_t rungs = 0, programs = 0;
  for (const Program& program : project.programs) {
    rungs += program.rungs.size();
    programs += program.is_logic() ? 1 : 0;
  }
  const auto screens = std::count_if(project.panel.children.begin(), project.panel.children.end(),
                                     [](const PanelNode& item) { return item.kind == "screen"; });
  const std::vector<std::string> counts{tr(count_of(programs, "program")), tr(count_of(rungs, "rung")),
                                        tr(count_of(project.tags.size(), "tag")), tr(count_of(screens, "screen"))};
  scene.text(join(counts, ", "), line.moved({0, 16}), Font::Body, Ink::Dim);
  scene.text(tr(fmt::format("Printed by Stile {}, which is not safety-rated.", version())), line.moved({0, 38}),
             Font::Body, Ink::Dim);
}

void Printout::paint_title_block(Scene& scene, std::size_t index) const {
  const Rect frame = Rect::between({}, size_).inset(margin, margin);
  scene.box(frame, Ink::None, {Ink::Line, 1.5});
  const std::string part = index == 0                  ? ""
                           : index < first_body_page() ? tr("Contents")
                                                       : body_.title_of(index - first_body_page());
  const std::initializer_list<std::tuple<std::string, std::string, double>> cells{
      {tr("Project"), title(), 0.24},
      {tr("Section"), part, 0.24},
      {tr("File"), options_.file, 0.16},
      {tr("Controller"), document_.project().settings.target, 0.08},
      {tr("Checksum"), version_, 0.1},
      {tr("Date"), options_.date, 0.085},
      {tr("Page"), fmt::format("{} / {}", index + 1, page_count()), 0.095}};
  Rect cell{frame.x, frame.bottom() - block_height, 0, block_height};
  for (const auto& [label, value, share] : cells) {
    cell = {cell.right(), cell.y, frame.width * share, cell.height};
    scene.box(cell, Ink::None, {Ink::Line});
    scene.text(label, {cell.x + 7, cell.y + 4, cell.width - 9, 14}, Font::Small, Ink::Dim);
    scene.text(value, {cell.x + 7, cell.y + 20, cell.width - 9, 18}, share > 0.2 ? Font::Strong : Font::Body,
               Ink::Text);
  }
}

}  // namespace stile
