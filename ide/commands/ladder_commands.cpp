#include <array>

#include "ide/main_frame.hpp"
#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

struct InstructionKey {
  const char* instruction;
  const char* key;
};

constexpr auto instruction_keys = std::to_array<InstructionKey>({{"NO", "C"},
                                                                 {"NC", "X"},
                                                                 {"RISE", "P"},
                                                                 {"FALL", "N"},
                                                                 {"OUT", "O"},
                                                                 {"SET", "S"},
                                                                 {"RESET", "R"},
                                                                 {"TON", "T"},
                                                                 {"CTU", "U"},
                                                                 {"EQ", "E"},
                                                                 {"ADD", "A"},
                                                                 {"MOV", "M"}});

}  // namespace

void MainFrame::add_ladder_commands() {
  using Action = std::function<void(LadderPage&)>;
  using Condition = std::function<bool(const LadderTool&)>;
  const auto add = [this](std::string name, int group, std::string label, std::string key, const Action& action,
                          const Condition& condition = {}, std::string icon = "") {
    const auto run = [this, action] {
      tabs_->current_ladder()->SetFocus();
      action(*tabs_->current_ladder());
    };
    const auto enabled = [this, condition] {
      return tabs_->current_ladder() && (!condition || condition(tabs_->current_ladder()->tool()));
    };
    commands_.add({std::move(name), "Ladder", group, std::move(label), std::move(key), run, enabled, std::move(icon)});
  };
  const Condition on_rung = [](const LadderTool& tool) { return tool.current_rung() != nullptr; };

  add(
      "rung-below", 0, "Add &rung", "Ctrl+R", [](LadderPage& page) { page.tool().add_rung(true); }, {}, "rung");
  add("rung-above", 0, "Add rung a&bove", "Ctrl+Shift+R", [](LadderPage& page) { page.tool().add_rung(false); });
  add("rung-text", 0, "Edit rung as &text", "F2", &LadderPage::edit_rung_text);
  add("comment", 0, "&Comment rung", ";", &LadderPage::edit_comment);
  add(
      "disable", 0, "&Disable or enable rung", "D", [](LadderPage& page) { page.tool().toggle_disabled(); }, on_rung);
  add(
      "rung-up", 0, "Move rung &up", "Alt+Up",
      [](LadderPage& page) { page.tool().move_rungs(page.tool().selection().first_rung() - 1); },
      [](const LadderTool& tool) { return tool.current_rung() && tool.selection().first_rung() > 0; });
  add(
      "rung-down", 0, "Move rung do&wn", "Alt+Down",
      [](LadderPage& page) { page.tool().move_rungs(page.tool().selection().last_rung() + 2); },
      [](const LadderTool& tool) { return tool.selection().last_rung() + 1 < tool.rungs().size(); });

  for (const InstructionKey& entry : instruction_keys) {
    const Block& block = *find_block(entry.instruction);
    add(
        "insert-" + block.name, 1, block.title + " (" + block.name + ")", entry.key,
        [&block](LadderPage& page) { page.insert(block.name); }, {},
        block.form == Block::Form::Contact || block.form == Block::Form::Coil ? block.name : block.family);
  }
  add("instruction", 1, "Any &instruction...", "I", &LadderPage::ask_instruction, {}, "block");

  add(
      "branch", 2, "Branch round the selection", "B", [](LadderPage& page) { page.tool().branch(); },
      [](const LadderTool& tool) { return tool.selection().span && tool.selection().span->last > 0; }, "branch");
  add("edit", 2, "&Edit", "Enter", &LadderPage::edit_selection);
  add(
      "next-kind", 2, "Change to the next &kind", "/", [](LadderPage& page) { page.tool().cycle_instruction(); },
      [](const LadderTool& tool) { return tool.current_block() != nullptr; });
}

}  // namespace stile
