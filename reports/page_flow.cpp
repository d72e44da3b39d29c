#include "reports/page_flow.hpp"

#include <numeric>

#include "reports/scene_cuts.hpp"

namespace stile {
namespace {

constexpr std::size_t any_number_of_lines = SIZE_MAX;

}  // namespace

std::string PageFlow::title_of(std::size_t page) const {
  const auto after =
      std::partition_point(headings_.begin(), headings_.end(), [&](const Heading& each) { return each.page < page; });
  return after != headings_.end() && after->page == page ? after->title
         : after == headings_.begin()                    ? ""
                                                         : after[-1].title;
}

void PageFlow::paint(Scene& scene, std::size_t page) const {
  const Point corner = scene.origin;
  for (const auto& [y, painter] : pages_.at(page)) {
    scene.origin = corner + Point{0, y};
    painter(scene);
  }
  scene.origin = corner;
}

void PageFlow::new_page() {
  pages_.emplace_back();
  y_ = 0;
}

void PageFlow::add(double height, Painter painter) {
  if (pages_.empty() || (y_ > 0 && y_ + height > room_.y + 0.5)) new_page();
  pages_.back().emplace_back(y_, std::move(painter));
  y_ += height;
}

void PageFlow::heading(const std::string& title, const std::string& note, bool is_minor) {
  constexpr double height = 34, enlargement = 1.35, least_beneath = 150;
  if (pages_.empty() || !is_minor || y_ + least_beneath > room_.y) new_page();
  if (y_ > 0) y_ += 18;
  headings_.push_back({title, pages_.size() - 1});
  add(height, [title, width = room_.x](Scene& scene) {
    Scene large(scene.metrics());
    large.text(title, {0, 0, width / enlargement, 20}, Font::Strong, Ink::Text);
    scene.insert(large, enlargement);
  });
  paragraph(note, Font::Body, Ink::Dim);
}

void PageFlow::paragraph(const std::string& text, Font font, Ink ink) {
  for (const std::string& line : estimated_metrics().wrap(text, font, room_.x, any_number_of_lines))
    add(line_height(font), [=, width = room_.x](Scene& scene) {
      scene.text(line, {0, 0, width, line_height(font)}, font, ink);
    });
  if (!text.empty()) y_ += 8;
}

void PageFlow::row(const std::vector<Column>& columns, const std::vector<std::string>& cells, bool is_title,
                   const std::function<void()>& start_page) {
  constexpr double padding = 5;
  const double shares = std::accumulate(columns.begin(), columns.end(), 0.0,
                                        [](double sum, const Column& column) { return sum + column.share; });
  const bool is_ruled = !columns[0].title.empty();
  std::vector<std::vector<Text>> lines(1);
  double x = 0, height = 0;
  for (std::size_t index = 0; index < cells.size(); x += room_.x * columns[index++].share / shares) {
    const Font font = is_title ? Font::SmallStrong : columns[index].font;
    const Rect rect{x + padding, 0, room_.x * columns[index].share / shares - 2 * padding,
                    height = std::max(height, line_height(font))};
    std::size_t line = 0;
    for (std::string& text : estimated_metrics().wrap(cells[index], font, rect.width, any_number_of_lines)) {
      lines.resize(std::max(lines.size(), line + 1));
      lines[line++].push_back({std::move(text), rect, font, is_title ? Ink::Dim : columns[index].ink});
    }
  }
  const double margin = is_ruled ? 3 : 0;
  // Only a row that is longer than a few lines is split between pages.
  if (start_page && y_ + std::min(height * static_cast<double>(lines.size()), 90.0) + 2 * margin > room_.y)
    start_page();
  y_ += margin;
  for (std::vector<Text>& line : lines) {
    if (start_page && y_ + height > room_.y) start_page();
    add(height, [texts = std::move(line)](Scene& scene) {
      for (const Text& text : texts) scene.text(text.text, text.rect, text.font, text.ink);
    });
  }
  y_ += margin;
  if (is_ruled)
    pages_.back().emplace_back(y_, [is_title, width = room_.x](Scene& scene) {
      scene.line({0, 0}, {width, 0}, {is_title ? Ink::Line : Ink::Rule});
    });
}

void PageFlow::table(const std::vector<Column>& columns, const std::vector<std::vector<std::string>>& rows) {
  if (rows.empty()) return;
  std::vector<std::string> titles;
  for (const Column& column : columns) titles.push_back(column.title);
  const auto head = [&] { return titles[0].empty() ? void() : row(columns, titles, true, {}); };
  if (pages_.empty() || y_ + 60 > room_.y) new_page();
  head();
  for (const std::vector<std::string>& cells : rows) {
    row(columns, cells, false, [&] {
      new_page();
      head();
    });
  }
  y_ += 12;
}

void PageFlow::drawing(Scene scene) {
  constexpr double least_scale = 0.55;
  const double left = room_.y - y_ > room_.y / 2 ? room_.y - y_ : room_.y;
  const double across = std::min(1.0, room_.x / scene.size.x), whole = std::min(across, left / scene.size.y);
  const double scale = whole >= least_scale ? whole : std::clamp(across, least_scale, 0.8);
  const auto shared = std::make_shared<const Scene>(std::move(scene));
  const std::vector<double> xs = cuts_along(*shared, false, room_.x / scale + 0.01),
                            ys = cuts_along(*shared, true, left / scale + 0.01);
  for (std::size_t down = 1; down < ys.size(); ++down) {
    for (std::size_t along = 1; along < xs.size(); ++along) {
      const Rect window = Rect::between({xs[along - 1], ys[down - 1]}, {xs[along], ys[down]});
      if (xs.size() > 2 && cut_out(*shared, window).shapes().empty()) continue;
      add(window.height * scale,
          [shared, window, scale](Scene& page) { page.insert(cut_out(*shared, window), scale); });
    }
  }
  y_ += 12;
}

}  // namespace stile
