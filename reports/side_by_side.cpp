#include "reports/side_by_side.hpp"

#include "common/text.hpp"
#include "common/translation.hpp"
#include "common/xml_text.hpp"
#include "project/project_file.hpp"
#include "project/summaries.hpp"
#include "reports/marked_drawings.hpp"

namespace stile {
namespace {

constexpr double gutter = 12, heading_height = 26;

enum class Shown : std::uint8_t { Text, Rung, Chart, Diagram, Screen };

Shown shown_as(const Project& project, const Place& place) {
  if (place.panel)
    return !place.panel->empty() && is_page(project.panel.children[place.panel->front()].kind) ? Shown::Screen
                                                                                               : Shown::Text;
  return place.rung                       ? Shown::Rung
         : place.step || place.transition ? Shown::Chart
         : place.node                     ? Shown::Diagram
                                          : Shown::Text;
}

/// What tells the program or the page that a place is in from others, in either project.
std::string container_name(const Project& project, const Place& place) {
  if (!place.panel || place.panel->empty())
    return place.program ? fold_case(project.programs[*place.program].name) : "";
  const PanelNode& item = project.panel.children[place.panel->front()];
  return item.kind + " " + item.get("name");
}

void append(Scene& scene, const Scene& more, double width) {
  const double scale = std::min(1.0, width / std::max(more.size.x, 1.0));
  scene.origin = {0, scene.size.y};
  scene.insert(more, scale);
  scene.size.y += more.size.y * scale;
}

}  // namespace

SideBySide::SideBySide(Version older, Version newer)
    : older_{Document(std::move(older.project)), std::move(older.name), &Difference::their_place},
      newer_{Document(std::move(newer.project)), std::move(newer.name), &Difference::place} {
  const Project &before = older_.document.project(), &after = newer_.document.project();
  differences_ = differences(after, before, older_.name);
  if (differences_.empty() && before != after) {
    const std::string what = "differs only in its watch lists, its layout or its XML comments";
    differences_.push_back({"project", what, what});
  }
  for (std::size_t index = 0; index < differences_.size(); ++index) {
    if (rows_.empty() || !share_a_row(differences_[index - 1], differences_[index])) rows_.push_back({index});
    rows_.back().end = index + 1;
  }
}

bool SideBySide::share_a_row(const Difference& one, const Difference& next) const {
  const auto key = [this](const Difference& each) {
    const Side& side = each.place ? newer_ : older_;
    const Place& place = *(each.*side.place);
    return std::tuple(shown_as(side.document.project(), place), container_name(side.document.project(), place),
                      place.line.has_value());
  };
  const auto is_near = [](const std::optional<Place>& a, const std::optional<Place>& b) {
    return !a || !b || *b->line == *a->line + 1;
  };
  const auto [shown, container, is_line] = key(one);
  if (key(one) != key(next)) return false;
  if (is_line) return is_near(one.place, next.place) && is_near(one.their_place, next.their_place);
  return (shown != Shown::Text && shown != Shown::Rung) ||
         (one.place == next.place && one.their_place == next.their_place);
}

std::optional<Place> SideBySide::container_in(const Row& row, const Side& side, const Side& other) const {
  const Difference& first = differences_[row.first];
  if (first.*side.place) return first.*side.place;
  const Project& project = side.document.project();
  const Place& theirs = *(first.*other.place);
  const std::string name = container_name(other.document.project(), theirs);
  for (std::uint32_t index = 0; index < (theirs.panel ? project.panel.children.size() : project.programs.size());
       ++index) {
    const Place place = theirs.panel ? Place{.panel = PanelPath{index}} : Place{.program = index};
    if (container_name(project, place) == name) return place;
  }
  return std::nullopt;
}

Scene SideBySide::draw_side(const Row& row, const Side& side, const Side& other, double width,
                            const TextMetrics& metrics) const {
  const Difference& first = differences_[row.first];
  const Project &project = side.document.project(), &others = other.document.project();
  const Marking marking{&side == &older_ ? Ink::Error : Ink::Power, &side == &older_ ? Ink::ErrorWash : Ink::PowerWash,
                        metrics, width};
  Scene scene(metrics);
  if (!first.place && !first.their_place) return scene;
  const Shown shown =
      first.*side.place ? shown_as(project, *(first.*side.place)) : shown_as(others, *(first.*other.place));
  std::vector<Place> places;
  std::vector<std::string> lines, other_lines;
  for (std::size_t index = row.first; index < row.end; ++index) {
    const std::optional<Place>&ours = differences_[index].*side.place, &theirs = differences_[index].*other.place;
    if (!ours || std::count(places.begin(), places.end(), *ours) > 0) continue;
    places.push_back(*ours);
    for (std::string& line : lines_at(project, *ours, !theirs && shown != Shown::Screen))
      lines.push_back(std::move(line));
    for (std::string& line : theirs ? lines_at(others, *theirs, false) : std::vector<std::string>())
      other_lines.push_back(std::move(line));
    other_lines.resize(lines.size());
  }
  if (shown == Shown::Rung && !places.empty()) {
    const auto rung_at = [](const Project& within, const std::optional<Place>& place) {
      return place ? &within.programs[*place->program].rungs[*place->rung] : nullptr;
    };
    return marked_rung(*rung_at(project, places[0]), rung_at(others, first.*other.place), *places[0].rung + 1,
                       side.names.of(places[0].program), marking);
  }
  const std::optional<Place> container =
      shown == Shown::Text || shown == Shown::Rung ? std::nullopt : container_in(row, side, other);
  if (container && shown == Shown::Screen)
    append(scene, marked_screen(project, container->panel->front(), places, marking), width);
  if (container && shown != Shown::Screen)
    append(scene,
           (shown == Shown::Chart ? marked_chart : marked_diagram)(side.names.of(container->program), places, marking),
           width);
  append(scene, marked_lines(lines, other_lines, marking), width);
  return scene;
}

Scene SideBySide::draw_names(double width, const TextMetrics& metrics) const {
  Scene scene(metrics);
  scene.size = {width, heading_height + 4};
  for (const Side* const side : {&older_, &newer_}) {
    const Rect half{side == &older_ ? 0 : width / 2, 0, width / 2, scene.size.y};
    scene.box(half, side == &older_ ? Ink::ErrorWash : Ink::PowerWash);
    scene.text(side->name, half.inset(gutter, 0), Font::Strong, Ink::Text);
  }
  return scene;
}

Scene SideBySide::draw_row(std::size_t row, double width, const TextMetrics& metrics) const {
  Scene scene(metrics);
  std::vector<std::string> remarks;
  for (std::size_t index = rows_[row].first; index < rows_[row].end; ++index) {
    const std::string remark =
        (differences_[index].subject == difference_in(row).subject ? "" : tr(differences_[index].subject) + ": ") +
        tr(differences_[index].brief);
    if (remarks.empty() || remarks.back() != remark) remarks.push_back(remark);
  }
  const std::string subject = tr(difference_in(row).subject);
  const double subject_width = std::min(metrics.width(subject, Font::Strong) + 4, width / 2),
               half = width / 2 - 2 * gutter;
  scene.box({0, 0, width, heading_height}, Ink::Panel);
  scene.text(subject, {gutter, 0, subject_width, heading_height}, Font::Strong, Ink::Text);
  scene.text(join(remarks, ";  "), Rect::between({gutter + subject_width + 8, 0}, {width - gutter, heading_height}),
             Font::Body, Ink::Dim);
  scene.size = {width, heading_height};
  for (const Side* const side : {&older_, &newer_}) {
    const Scene drawn = draw_side(rows_[row], *side, side == &older_ ? newer_ : older_, half, metrics);
    const double scale = std::min(1.0, half / std::max(drawn.size.x, 1.0));
    scene.origin = {gutter + (side == &older_ ? 0 : width / 2), heading_height + 6};
    scene.insert(drawn, scale);
    scene.size.y = std::max(scene.size.y, heading_height + drawn.size.y * scale + 14);
  }
  scene.origin = {};
  scene.line({width / 2, heading_height}, {width / 2, scene.size.y}, {Ink::Rule});
  return scene;
}

std::string SideBySide::text() const {
  std::string text = differences_.empty() ? "" : fmt::format("--- {}\n+++ {}\n", older_.name, newer_.name);
  for (std::size_t index = 0; index < differences_.size(); ++index) {
    const Difference& each = differences_[index];
    if (index > 0 &&
        std::tie(each.place, each.their_place, each.brief) ==
            std::tie(differences_[index - 1].place, differences_[index - 1].their_place, differences_[index - 1].brief))
      continue;
    text += fmt::format("@@ {}: {} @@\n", each.subject, each.brief);
    const auto lines_in = [&](const Side& side) {
      return each.*side.place ? lines_at(side.document.project(), *(each.*side.place), !each.place || !each.their_place)
                              : std::vector<std::string>();
    };
    const std::vector<std::string> before = lines_in(older_), after = lines_in(newer_);
    for (const std::string& line : before) text += (before == after ? " " : "-") + line + "\n";
    for (const std::string& line : before == after ? std::vector<std::string>() : after) text += "+" + line + "\n";
  }
  return without_control_characters(text);
}

SideBySide::Version version_in(const std::filesystem::path& file, std::string name) {
  return {file == "/dev/null" ? Project() : load_project(file), std::move(name)};
}

Scene draw_all(const SideBySide& comparison) {
  constexpr double width = 1500;
  Scene scene = comparison.draw_names(width, estimated_metrics());
  for (std::size_t row = 0; row < comparison.row_count(); ++row)
    append(scene, comparison.draw_row(row, width, scene.metrics()), width);
  return scene;
}

}  // namespace stile
