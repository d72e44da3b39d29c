// The Diagram menu.

#include "ide/main_frame.hpp"
#include "ide/pages/logic/diagram_page.hpp"

namespace stile {

void MainFrame::add_diagram_commands() {
  using Action = std::function<void(DiagramPage&)>;
  using Condition = std::function<bool(const DiagramTool&)>;
  const auto add = [this](const std::string& name, int group, std::string label, std::string key, const Action& action,
                          const Condition& condition = {}, bool has_icon = true) {
    const auto run = [this, action] {
      tabs_->current_diagram()->SetFocus();
      action(*tabs_->current_diagram());
    };
    const auto enabled = [this, condition] {
      return tabs_->current_diagram() && (!condition || condition(tabs_->current_diagram()->tool()));
    };
    commands_.add({"diagram-" + name, "Diagram", group, std::move(label), std::move(key), run, enabled,
                   has_icon ? "diagram-" + name : ""});
  };
  const Condition on_node = [](const DiagramTool& tool) { return tool.cursor().has_value(); };
  const Condition on_block = [](const DiagramTool& tool) { return tool.current_block() != nullptr; };
  const Condition on_pin = [](const DiagramTool& tool) { return tool.port().has_value(); };
  const Condition on_input = [](const DiagramTool& tool) { return tool.port() && !tool.port()->is_output; };
  const Condition on_extensible = [](const DiagramTool& tool) {
    return tool.current_block() && tool.current_block()->extensible;
  };
  const Action value = [](DiagramPage& page) { page.insert(DiagramPage::value_item); };
  const Action note = [](DiagramPage& page) { page.insert(DiagramPage::note_item); };
  const Action input = [](DiagramPage& page) { page.tool().add_input(); };
  const Action negate = [](DiagramPage& page) { page.tool().negate(); };
  const Action sooner = [](DiagramPage& page) { page.tool().run_sooner(true); };
  const Action later = [](DiagramPage& page) { page.tool().run_sooner(false); };
  const Action arrange = [](DiagramPage& page) { page.tool().arrange(); };

  add("block", 0, "&Block...", "B", &DiagramPage::ask_block);
  add("value", 0, "Tag or &value...", "V", value);
  add("note", 0, "N&ote...", ";", note);
  add("wire", 0, "&Wire from or to this pin", "W", &DiagramPage::wire, on_pin, false);
  add("edit", 1, "&Edit", "Enter", &DiagramPage::edit_selection, on_node, false);
  add("pins", 1, "Show another &pin...", "P", &DiagramPage::choose_pin, on_block);
  add("input", 1, "Add an &input", "+", input, on_extensible, false);
  add("negate", 1, "&Negate the input", "N", negate, on_input);
  add("sooner", 2, "Run &sooner", "<", sooner, on_block, false);
  add("later", 2, "Run &later", ">", later, on_block, false);
  add("arrange", 2, "&Arrange everything", "A", arrange);
}

}  // namespace stile
