// The tuning window and the stepper calculator.

#include "common/text.hpp"
#include "compiler/hardware/configuration.hpp"
#include "compiler/ladder/pins.hpp"
#include "ide/dialogs/move_dialog.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/logic/diagram_page.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

/// The loop at the cursor, as the controller knows it; empty if there is none.
std::string selected_loop(const EditorTabs& tabs, const Workbench& workbench) {
  const Block* block = nullptr;
  std::string state;
  if (DiagramPage* const page = tabs.current_diagram(); page && page->tool().current_block()) {
    block = page->tool().current_block();
    state = page->tool().diagram()[*page->tool().cursor()].instance;
  } else if (LadderPage* const ladder = tabs.current_ladder(); ladder && ladder->tool().current_block()) {
    block = ladder->tool().current_block();
    if (block->form == Block::Form::Instance) state = match_pins(*block, *ladder->tool().current_element()).text(0);
  }
  if (!block || !block->is_control() || !block->find_pin("TUNE") || state.empty()) return "";
  const Names names(workbench.document(), tabs.current_body()->program());
  const Tag* const tag = names.find_tag(state);
  const std::optional<Address> table =
      block->registers_offset ? try_parse_address(tag ? tag->address : state) : std::nullopt;
  return table ? to_string(*table) : names.qualified(state, tabs.current_body()->owner(workbench));
}

std::string first_axis_output(const Project& project) {
  for (const IoModule& module : project.modules) {
    const ModuleType* const type = hardware_catalogue().find_module(module.type);
    if (type && type->is_axis()) return std::string(trim(split(module.address, ',').back()));
  }
  return "%AQ1";
}

/// On a STEPPER_MOVE it starts from that one's numbers and changes them, and elsewhere in a ladder it adds one.
void calculate_move(wxWindow& parent, LadderPage* page, const Project& project) {
  const Block& block = *find_block("STEPPER_MOVE");
  const Element* const selected =
      page && page->tool().current_block() == &block ? page->tool().current_element() : nullptr;
  MoveTexts first;
  std::array<bool, move_fields.size()> is_variable{};
  for (std::size_t pin = 0; pin < first.size(); ++pin) {
    const std::string_view given = selected ? match_pins(block, *selected).text(pin) : "";
    is_variable[pin] = !given.empty() && !try_parse_scalar(Scalar::Dint, given);
    first[pin] = given.empty() || is_variable[pin] ? std::string_view(move_fields[pin].usual) : given;
  }
  const std::optional<MoveSettings> move = ask_move(parent, first,
                                                    !page      ? ""
                                                    : selected ? "&Change the block"
                                                               : "&Add to the rung");
  if (!move || !selected) return move ? page->paste(move_instruction(*move, first_axis_output(project))) : void();
  Element changed = *selected;
  for (std::size_t pin = 0; pin < first.size(); ++pin) {
    if (!is_variable[pin]) changed = with_operand(block, changed, pin, std::to_string((*move).*move_fields[pin].value));
  }
  const Span span = *page->tool().selection().span;
  Series series = page->tool().current_rung()->logic.series();
  (*find_series(series, span.path))[span.first].element = std::move(changed);
  page->tool().set_rung_text(rung_text(series));
}

}  // namespace

void MainFrame::add_control_commands() {
  commands_.add({"tune",
                 "Online",
                 9,
                 "T&une a loop",
                 "Ctrl+Shift+T",
                 [this] { tabs_->show_tuning(selected_loop(*tabs_, workbench_)); },
                 {},
                 "tuning"});
  commands_.add({"calculator", "Project", 5, "Stepper &calculator...", "",
                 [this] { calculate_move(*this, tabs_->current_ladder(), workbench_.project()); }});
}

}  // namespace stile
