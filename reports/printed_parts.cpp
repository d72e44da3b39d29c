#include "reports/printed_parts.hpp"

#include "common/text.hpp"
#include "common/translation.hpp"
#include "compiler/connections/schema.hpp"
#include "editors/chart/chart_painter.hpp"
#include "editors/diagram/diagram_painter.hpp"
#include "editors/ladder/rung_painter.hpp"
#include "editors/screen/screen_art.hpp"
#include "editors/shown_place.hpp"
#include "project/summaries.hpp"
#include "runtime/screens/catalogue.hpp"
#include "search/cross_reference.hpp"

namespace stile {
namespace {

using Rows = std::vector<std::vector<std::string>>;
using Column = PageFlow::Column;

Column name_column(std::string_view title, double share) { return {tr(title), share, Font::SmallStrong}; }
Column address_column(double share) { return {tr("Address"), share, Font::Small, Ink::Address}; }
Column comment_column(double share) { return {tr("Comment"), share, Font::Small, Ink::Dim}; }

void tag_table(PageFlow& flow, const std::vector<Tag>& tags) {
  Rows rows;
  for (const Tag& tag : tags) {
    std::vector<std::string> notes;
    if (!tag.direction.empty()) notes.push_back(tr(tag.direction));
    if (tag.retain) notes.push_back(tr("retained"));
    if (tag.constant) notes.push_back(tr("constant"));
    if (!tag.safe.empty()) notes.push_back(tr("safe state: " + tag.safe));
    rows.push_back({tag.name, tag.type, tag.address, tag.initial, join(notes, ", "), tag.comment});
  }
  flow.table({name_column("Name", 3),
              {tr("Type"), 2},
              address_column(1.2),
              {tr("Initial"), 2},
              {tr("Notes"), 1.8},
              comment_column(5)},
             rows);
}

/// The properties of a part of the panel or the connections, but those that have a column of their own.
std::string settings_of(const PanelNode& node, std::initializer_list<std::string_view> elsewhere) {
  std::vector<std::string> settings;
  for (const auto& [name, value] : node.properties) {
    if (std::count(elsewhere.begin(), elsewhere.end(), name) == 0)
      settings.push_back(name + "=" + (node.kind == "network" && is_secret(name) ? "***" : value));
  }
  return join(settings, "   ");
}

void add_connection_rows(Rows& rows, const PanelNode& parent, const std::string& indent) {
  for (const PanelNode& part : parent.children) {
    const ConnectionKind* const kind = find_connection_kind(part.kind);
    rows.push_back({indent + (kind ? tr(kind->title) : part.kind), part.get("name"),
                    settings_of(part, {"name", "comment"}), part.get("comment")});
    add_connection_rows(rows, part, indent + "    ");
  }
}

void add_object_rows(Rows& rows, const PanelNode& parent) {
  for (const PanelNode& object : parent.children) {
    PanelNode bound{object.kind};
    for (const auto& [name, value] : object.properties) {
      if (holds_expression(object, name, value) || name.starts_with("on-p") || name == "on-change" ||
          name == "action" || name == "role")
        bound.set(name, value);
    }
    const PanelKind* const kind = find_panel_kind(object.kind);
    if (!bound.properties.empty())
      rows.push_back({kind ? tr(kind->title) : object.kind,
                      object.get("legend") + object.get("text") + object.get("faceplate"), settings_of(bound, {})});
    add_object_rows(rows, object);
  }
}

void listing(PageFlow& flow, const std::string& text) {
  Rows rows;
  for (const std::string& line : split(text, '\n'))
    rows.push_back({std::to_string(rows.size() + 1), join(split(line, '\t'), "  ")});
  flow.table({{"", 1, Font::Code, Ink::Faint}, {"", 20, Font::Code}}, rows);
}

void program_heading(PageFlow& flow, const Program& program) {
  std::string kind = tr(info(program.kind).noun) + ", " +
                     (program.is_ladder()   ? tr("ladder")
                      : program.is_script() ? "Lua"
                                            : fold_case(program.language));
  if (!program.returns.empty()) kind += ", " + program.returns;
  if (!program.task.empty()) kind += ", " + tr("task " + program.task);
  flow.heading(program.name + " (" + kind + ")", program.is_chart() || program.is_diagram() ? "" : program.comment,
               !program.is_drawn());
}

void print_rung(PageFlow& flow, const std::shared_ptr<const Names>& names, const Rung& rung, std::size_t number) {
  const Point room = flow.room();
  const auto draw = [names, &rung, number, width = room.x] {
    const RungLayout layout = lay_out_rung(rung, *names, estimated_metrics(), width);
    Scene scene(estimated_metrics());
    scene.size = {layout.right_rail_x + right_margin, layout.height};
    paint_rung(scene, layout, {.number = number}, *names);
    return scene;
  };
  const RungLayout layout = lay_out_rung(rung, *names, estimated_metrics(), room.x);
  if (layout.height > room.y || layout.right_rail_x + right_margin > room.x + 1) return flow.drawing(draw());
  flow.add(layout.height, [draw](Scene& scene) { scene.insert(draw()); });
}

/// "Main, rung 3" and "Main, rung 7" become "Main, rung 3, 7".
std::string places_of(const Referenced& entry, const Project& project, bool (*counts)(Access)) {
  std::string text;
  Place last;
  for (const Mention& mention : entry.mentions) {
    const Place& place = mention.place;
    if (!counts(mention.access) || (!text.empty() && describe(place, project) == describe(last, project))) continue;
    const bool follows_on =
        !text.empty() && place.program == last.program && ((place.rung && last.rung) || (place.line && last.line));
    text += follows_on ? fmt::format(", {}", place.rung.value_or(place.line.value_or(0)) + 1)
                       : (text.empty() ? "" : ";  ") + shown_place(place, project);
    last = place;
  }
  return text;
}

}  // namespace

void print_hardware(PageFlow& flow, const Project& project) {
  Rows modules, tasks, connections;
  for (const IoModule& module : project.modules)
    modules.push_back({module.type, module.address, module.range, std::string(trim(module.device + " " + module.from)),
                       module.comment});
  for (const CyclicTask& task : project.tasks) tasks.push_back({task.name, task.interval, task.priority});
  add_connection_rows(connections, project.connections, "");
  if (!modules.empty()) flow.heading(tr("Hardware"), "", true);
  flow.table(
      {name_column("I/O module", 2), address_column(2), {tr("Range"), 3}, {tr("On device"), 2}, comment_column(5)},
      modules);
  if (!tasks.empty()) flow.heading(tr("Tasks"), "", true);
  flow.table({name_column("Task", 2), {tr("Interval"), 2}, {tr("Priority"), 10}}, tasks);
  if (!connections.empty()) flow.heading(tr("Connections"), "", true);
  flow.table({{tr("Kind"), 2}, name_column("Name", 2), {tr("Settings"), 7}, comment_column(4)}, connections);
}

void print_tags(PageFlow& flow, const Project& project) {
  if (!project.tags.empty()) flow.heading(tr("Tags"), "", true);
  tag_table(flow, project.tags);
}

void print_logic(PageFlow& flow, const Document& document, Progress& progress) {
  const std::vector<Program>& programs = document.project().programs;
  for (std::size_t index = 0; index < programs.size(); ++index) {
    const Program& program = programs[index];
    if (program.is_script()) continue;
    program_heading(flow, program);
    if (program.lock) {
      flow.paragraph(tr("It is locked, so it is not printed."));
      continue;
    }
    tag_table(flow, program.tags);
    const auto names = std::make_shared<const Names>(document, index);
    if (program.is_chart() || program.is_diagram())
      flow.drawing((program.is_chart() ? draw_chart : draw_diagram)(*names, program));
    if (!program.is_drawn()) listing(flow, program.text);
    for (std::size_t rung = 0; rung < program.rungs.size() && program.is_ladder(); ++rung) {
      progress.report(
          0.9 * (static_cast<double>(index) + static_cast<double>(rung) / static_cast<double>(program.rungs.size())) /
          static_cast<double>(programs.size()));
      print_rung(flow, names, program.rungs[rung], rung + 1);
    }
  }
}

void print_panel(PageFlow& flow, const Project& project) {
  ScreenArt art(project);
  for (const std::string_view kind : page_kinds) {
    for (const PanelNode& page : project.panel.children) {
      if (page.kind != kind) continue;
      flow.heading(fmt::format("{} ({})", page.get("name"), trim(tr(page.kind) + " " + page.get("number"))),
                   page.get("notes"), kind != "screen");
      Scene drawn = art.draw(project.panel, page);
      drawn.box(Rect::between({}, drawn.size), Ink::None, {Ink::Line});
      Scene fitted(drawn.metrics());
      const double scale = std::min({drawn.size.x < 300 && kind == "screen" ? 3.0 : 1.0, flow.room().x / drawn.size.x,
                                     0.75 * flow.room().y / drawn.size.y});
      fitted.insert(drawn, scale);
      flow.add(drawn.size.y * scale + 12, [fitted](Scene& scene) { scene.insert(fitted); });
      Rows objects;
      add_object_rows(objects, page);
      flow.table({name_column("Object", 2), {tr("Text"), 3}, {tr("Settings"), 10}}, objects);
    }
  }
  for (const auto& [name, title] : {std::pair{"alarm", "Alarms"},
                                    {"log", "Logged values"},
                                    {"recipe", "Recipes"},
                                    {"entry", "Text tables"},
                                    {"translation", "Translations"}}) {
    std::vector<Column> columns;
    Rows rows;
    const std::vector<PropertyInfo>& properties = find_panel_kind(name)->properties;
    for (const PropertyInfo& property : properties)
      columns.push_back({tr(property.label),
                         property.name.starts_with("value") || property.name == "text" || property.name == "source"
                             ? 3.0
                         : property.name == "name" ? 2.0
                                                   : 1.0});
    for (const PanelNode& item : project.panel.children) {
      if (item.kind != name) continue;
      std::transform(properties.begin(), properties.end(), std::back_inserter(rows.emplace_back()),
                     [&](const PropertyInfo& property) {
                       return item.get(property.name).empty() ? std::string(property.fallback)
                                                              : item.get(property.name);
                     });
    }
    if (!rows.empty()) flow.heading(tr(title), "", true);
    flow.table(columns, rows);
  }
}

void print_scripts(PageFlow& flow, const Project& project) {
  for (const Program& program : project.programs) {
    if (!program.is_script()) continue;
    program_heading(flow, program);
    listing(flow, program.text);
  }
}

void print_cross_reference(PageFlow& flow, const Document& document) {
  const Project& project = document.project();
  Rows rows;
  for (const Referenced& entry : cross_reference(document)) {
    rows.push_back(
        {entry.name, entry.declared && entry.span ? entry.span->text() : "",
         places_of(entry, project, [](Access access) { return access == Access::Write || access == Access::Both; }),
         entry.is_unused() ? tr("not used")
                           : places_of(entry, project, [](Access access) { return access != Access::Write; })});
  }
  if (!rows.empty()) flow.heading(tr("Cross-reference"));
  flow.table({name_column("Name", 2.6), address_column(1.6), {tr("Written in"), 4}, {tr("Read or named in"), 6.8}},
             rows);
}

}  // namespace stile
