#pragma once

#include <set>

#include "common/progress.hpp"
#include "project/document.hpp"
#include "reports/page_flow.hpp"

namespace stile {

/// In points, lying on its long side.
struct PaperSize {
  std::string_view name;
  Point points;
};

inline constexpr std::array<PaperSize, 3> paper_sizes{
    {{"A4", {842, 595}}, {"Letter", {792, 612}}, {"A3", {1191, 842}}}};

enum class PrintedPart : std::uint8_t { Hardware, Tags, Logic, Screens, Scripts, CrossReference };

/// As `stile print --only` takes them.
inline constexpr std::array<std::string_view, 6> printed_part_names{"hardware", "tags",    "logic",
                                                                    "screens",  "scripts", "cross-reference"};

struct PrintOptions {
  PaperSize paper = paper_sizes[0];
  std::set<PrintedPart> left_out;
  /// For the title block.
  std::string file;
  std::string date;
};

/// By the local clock, as 2026-03-31.
std::string today();

/// A project as numbered pages: a title page, contents, and each part. It keeps its own copy of the project.
class Printout {
 public:
  /// Throws Cancelled.
  Printout(Project project, PrintOptions options, Progress& progress);

  const std::string& title() const { return document_.project().settings.name; }
  const PaperSize& paper() const { return options_.paper; }
  std::size_t page_count() const { return first_body_page() + body_.page_count(); }
  Scene page(std::size_t index) const;
  /// With the pages of the whole printout.
  std::vector<PageFlow::Heading> contents() const;

 private:
  std::size_t first_body_page() const { return 1 + contents_.page_count(); }
  void paint_title_page(Scene& scene) const;
  void paint_title_block(Scene& scene, std::size_t index) const;

  const Document document_;
  PrintOptions options_;
  Point size_;
  /// Tells one state of the project from another.
  std::string version_;
  PageFlow contents_;
  PageFlow body_;
};

}  // namespace stile
