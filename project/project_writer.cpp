#include <functional>

#include "common/files.hpp"
#include "common/problem_codes.hpp"
#include "common/text.hpp"
#include "common/xml_text.hpp"
#include "project/project_file.hpp"

namespace stile {
namespace {

struct Attribute {
  std::string_view name;
  std::string_view value;
  bool required = false;
};

Attribute flag(std::string_view name, bool set) { return {name, set ? "true" : ""}; }

class XmlWriter {
 public:
  using Attributes = std::initializer_list<Attribute>;

  /// An element whose content is text, on one line unless the text has more. Children come before the text,
  /// which starts straight after the last of them.
  void leaf(std::string_view name, Attributes attributes, const Origin& origin, std::string_view text = "",
            const std::function<void()>& write_children = {}) {
    start(name, attributes, origin);
    if (text.empty() && origin.trailing_xml.empty()) {
      xml_ += "/>\n";
      return;
    }
    xml_ += '>';
    if (write_children) {
      xml_ += '\n';
      ++depth_;
      write_children();
      --depth_;
      xml_.pop_back();
    }
    // The reader drops text that is all white space, unless it is character data.
    const bool blank = !text.empty() && text.find_first_not_of(" \t\n") == std::string_view::npos;
    xml_ += blank ? "<![CDATA[" + std::string(text) + "]]>" : escape_xml_text(text);
    for (const std::string& kept : origin.trailing_xml) xml_ += kept;
    end(name);
  }

  void container(std::string_view name, Attributes attributes, const Origin& origin,
                 const std::function<void()>& write_children) {
    start(name, attributes, origin);
    xml_ += ">\n";
    ++depth_;
    write_children();
    kept_lines(origin.trailing_xml);
    --depth_;
    indent();
    end(name);
  }

  void blank_line() { xml_ += '\n'; }

  std::string finish() { return std::move(xml_); }

 private:
  void indent() { xml_.append(2 * depth_, ' '); }

  void kept_lines(const std::vector<std::string>& nodes) {
    for (const std::string& node : nodes) {
      indent();
      xml_ += node + "\n";
    }
  }

  void attribute(std::string_view name, std::string_view value) {
    xml_.append(" ").append(name).append("=\"").append(escape_xml_attribute(value)).append("\"");
  }

  void start(std::string_view name, Attributes attributes, const Origin& origin) {
    kept_lines(origin.leading_xml);
    indent();
    xml_.append("<").append(name);
    for (const Attribute& known : attributes) {
      if (known.required || !known.value.empty()) attribute(known.name, known.value);
    }
    for (const auto& [key, value] : origin.unknown_attributes) attribute(key, value);
  }

  void end(std::string_view name) { xml_.append("</").append(name).append(">\n"); }

  std::string xml_ = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  std::size_t depth_ = 0;
};

void write_tags(XmlWriter& xml, const std::vector<Tag>& tags, const Origin& origin) {
  xml.container("tags", {}, origin, [&] {
    for (const Tag& tag : tags) {
      xml.leaf("tag",
               {{"name", tag.name, true},
                {"type", tag.type, true},
                {"direction", tag.direction},
                {"at", tag.address},
                {"initial", tag.initial},
                {"safe", tag.safe},
                flag("retain", tag.retain),
                flag("constant", tag.constant),
                {"comment", tag.comment}},
               tag.origin);
    }
  });
}

void write_step(XmlWriter& xml, const Step& step) {
  const XmlWriter::Attributes attributes = {{"name", step.name, true}, flag("initial", step.initial),
                                            flag("macro", step.macro), flag("enclosing", step.enclosing),
                                            {"in", step.inside},       flag("entry", step.entry),
                                            flag("exit", step.exit),   flag("starred", step.starred),
                                            {"grafcet", step.grafcet}, {"least", step.least},
                                            {"most", step.most},       {"preset", step.preset},
                                            {"comment", step.comment}};
  if (step.actions.empty()) return xml.leaf("step", attributes, step.origin);
  xml.container("step", attributes, step.origin, [&] {
    for (const StepAction& action : step.actions) {
      xml.leaf("action",
               {{"name", action.name},
                {"qualifier", action.qualifier},
                {"time", action.time},
                {"on", action.on},
                {"target", action.target},
                {"when", action.when},
                {"force", action.force}},
               action.origin, action.code);
    }
  });
}

void write_transition(XmlWriter& xml, const Transition& transition) {
  xml.leaf("transition",
           {{"name", transition.name},
            {"from", join(transition.from, " ")},
            {"to", join(transition.to, " ")},
            {"priority", transition.priority},
            flag("jump", transition.jump),
            {"comment", transition.comment}},
           transition.origin, transition.condition);
}

void write_diagram_node(XmlWriter& xml, const DiagramNode& node) {
  const std::string x = node.at ? std::to_string(node.at->x) : "", y = node.at ? std::to_string(node.at->y) : "";
  if (!node.is_block()) {
    const DiagramPin wire = node.pins.empty() ? DiagramPin() : node.pins[0];
    return xml.leaf(node.is_value() ? "value" : "note",
                    {{"id", node.id}, {"from", wire.from}, flag("negated", wire.negated), {"x", x}, {"y", y}},
                    node.origin, node.text);
  }
  const XmlWriter::Attributes attributes = {
      {"id", node.id}, {"type", node.text, true}, {"instance", node.instance}, {"x", x}, {"y", y}};
  if (node.pins.empty()) return xml.leaf("block", attributes, node.origin);
  xml.container("block", attributes, node.origin, [&] {
    for (const DiagramPin& pin : node.pins)
      xml.leaf("pin", {{"name", pin.name, true}, {"from", pin.from}, flag("negated", pin.negated)}, pin.origin,
               pin.value);
  });
}

void write_program(XmlWriter& xml, const Program& program) {
  const ProgramKindInfo& kind = info(program.kind);
  const XmlWriter::Attributes attributes = {
      {"name", program.name, true},
      {"language", kind.language.empty() ? std::string_view(program.language) : "", kind.language.empty()},
      {"returns", program.returns},
      {"task", program.task},
      {"reset", program.chart.settings.reset},
      {"freeze", program.chart.settings.freeze},
      {"alarm", program.chart.settings.alarm},
      flag("final-scan", program.chart.settings.final_scan),
      flag("actions-first", program.chart.settings.actions_first),
      {"comment", program.comment},
      {"compiled", program.lock ? std::string_view(program.lock->compiled) : ""},
      {"encrypted", program.lock ? std::string_view(program.lock->source) : ""}};
  std::function<void()> own_tags;
  if (!program.tags.empty() || program.tags_origin != Origin())
    own_tags = [&] { write_tags(xml, program.tags, program.tags_origin); };
  if (!program.text.empty() || program.lock)
    return xml.leaf(kind.element, attributes, program.origin, program.text, own_tags);
  xml.container(kind.element, attributes, program.origin, [&] {
    if (own_tags) own_tags();
    for (const Step& step : program.chart.steps) write_step(xml, step);
    for (const Transition& transition : program.chart.transitions) write_transition(xml, transition);
    for (const DiagramNode& node : program.diagram) write_diagram_node(xml, node);
    for (const Rung& rung : program.rungs) {
      // Git merges changes to neighbours only if a line that neither has touched lies between them.
      if (&rung != program.rungs.data()) xml.blank_line();
      xml.leaf("rung", {{"comment", rung.comment}, flag("disabled", rung.disabled)}, rung.origin, rung.logic.text());
    }
  });
}

void write_node(XmlWriter& xml, const PanelNode& node) {
  Origin origin = node.origin;
  origin.unknown_attributes = node.properties;
  if (node.children.empty()) return xml.leaf(node.kind, {}, origin, node.text);
  xml.container(node.kind, {}, origin, [&] {
    for (const PanelNode& child : node.children) write_node(xml, child);
  });
}

}  // namespace

std::string project_xml(const Project& project) {
  XmlWriter xml;
  const ProjectSettings& settings = project.settings;
  const std::string format = std::to_string(project_format);
  xml.container(
      "project",
      {{"format", format},
       {"name", settings.name, true},
       {"target", settings.target, true},
       {"comment", settings.comment}},
      project.origin, [&] {
        for (const IoModule& io : project.modules) {
          xml.leaf("module",
                   {{"type", io.type, true},
                    {"at", io.address},
                    {"range", io.range},
                    {"device", io.device},
                    {"from", io.from},
                    {"comment", io.comment}},
                   io.origin);
        }
        for (const CyclicTask& task : project.tasks) {
          xml.leaf("task",
                   {{"name", task.name, true}, {"interval", task.interval, true}, {"priority", task.priority, true}},
                   task.origin);
        }
        if (project.connections != Project().connections) write_node(xml, project.connections);
        write_tags(xml, project.tags, project.tags_origin);
        for (const Program& program : project.programs) write_program(xml, program);
        if (project.panel != Project().panel) write_node(xml, project.panel);
        for (const WatchList& list : project.watches) {
          xml.container("watch", {{"name", list.name, true}}, list.origin, [&] {
            for (const WatchItem& item : list.items)
              xml.leaf("item", {{"name", item.name, true}, {"format", item.format}}, item.origin);
          });
        }
      });
  return xml.finish();
}

void save_project(const Project& project, const std::filesystem::path& path) {
  const std::string xml = project_xml(project);
  if (xml.size() > max_file_bytes) {
    throw FileError(path.string(), 1, Code::TooLarge,
                    fmt::format("the project is larger than the limit of {} MiB", max_file_bytes >> 20));
  }
  write_file_atomically(path, xml);
}

}  // namespace stile
