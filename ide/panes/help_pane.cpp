#include "ide/panes/help_pane.hpp"

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "compiler/connections/schema.hpp"
#include "editors/instruction_help.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {
namespace {

using Crib = std::initializer_list<std::pair<const char*, const char*>>;

const Crib st_crib = {
    {"Speed := Set_Point * 2;", "Assignment"},
    {"Delay(IN := Run, PT := T#2s);", "Calls a block's instance; then read Delay.Q"},
    {"IF a THEN .. ELSIF b THEN .. ELSE .. END_IF;", ""},
    {"CASE n OF 1, 2: .. 3..9: .. ELSE .. END_CASE;", ""},
    {"FOR i := 1 TO 9 BY 2 DO .. END_FOR;", ""},
    {"WHILE a DO .. END_WHILE;", ""},
    {"REPEAT .. UNTIL a END_REPEAT;", "EXIT and CONTINUE act on the innermost loop; RETURN ends the program"},
    {"VAR n : INT := 1; END_VAR",
     "At the top. Also VAR_INPUT, VAR_OUTPUT, VAR_IN_OUT and VAR_TEMP, and CONSTANT or RETAIN"},
};

const Crib il_crib = {
    {"LD Start    ST Motor", "Loads the current result; stores it. LDN and STN negate"},
    {"S Lamp    R Lamp", "Sets or resets a BOOL if the result is true"},
    {"AND OR XOR    ANDN ORN XORN    NOT", ""},
    {"ADD SUB MUL DIV MOD    GT GE EQ NE LE LT", ""},
    {"AND( a  OR b  )", "Works out the bracket first"},
    {"MAX 10    LIMIT x, 100", "Calls a function, with the result as its first input"},
    {"CAL Delay(IN := Run, PT := T#2s)",
     "Calls a block's instance. CALC and CALCN do so if the result is true, or false"},
    {"Again:    JMP Again    RET", "JMPC, JMPCN, RETC and RETCN depend on the result"},
};

const Crib sfc_crib = {
    {"Full AND Fill.T >= T#5s",
     "A condition. Fill.X is true while the step is active, and Fill.T is its time. In a selection the leftmost true "
     "one wins"},
    {"N Motor", "On while the step is active"},
    {"S Motor    R Motor", "On until an R, which overrides everything"},
    {"L 2s Valve    D 2s Valve", "For at most that long; from then on"},
    {"P1 n := n + 1;    P0 ..", "Once, on entering the step or on leaving it. P is P1"},
    {"SD 2s Fan", "From then until an R, even if the step was left"},
    {"DS 2s Fan", "From then until an R, if the step lasted that long"},
    {"SL 2s Fan", "For that long or until an R, even if the step was left"},
};

const Crib grafcet_crib = {
    {"RISE(Start)    FALL(Eye)",
     "Edges. Every transition that can clear does, round after round, until the chart is stable"},
    {"5s/Fill    1s/Eye/2s", "True 5 s after the step starts; 1 s after Eye rises and until 2 s after it falls"},
    {"Motor", "A continuous action: on while the step is active in a stable situation"},
    {"Valve when NOT 2s/Fill", "The same, with a condition"},
    {"on activation: n := n + 1;",
     "A stored action, which also runs in a step that is passed at once. Or on deactivation, or on RISE(x)"},
    {"G2{A, B}  G2{}  G2{*}  G2{INIT}", "Forces the network named G2: to those steps, to none, to stay, to its start"},
};

const Crib fbd_crib = {
    {"B    V", "Add a block, or a tag or value. With a pin selected, it is wired to that pin"},
    {"Drag from a pin", "Draws a wire. Let go over nothing to add a tag there"},
    {"Tab    Enter    W", "Go to the next pin; type a value on it; start or end a wire"},
    {"P", "Shows one of a block's other pins, such as EN. Delete hides it again"},
    {"1 2 3", "The order of running: after what feeds it, and otherwise as it was added. < and > change that"},
    {"- - - >", "Feedback, which carries the value of the scan before"},
};

const Crib lua_crib = {
    {"test(\"name\", function() .. end)", "Declares a test, which starts from a cold controller"},
    {"get(\"Tag\")  set(\"Tag\", value)", "TIME is in milliseconds; an enumeration is its value's name"},
    {"get_signal(\"Tag\")  set_signal(\"Tag\", 4.2)", "An analogue channel in volts, milliamps or degrees"},
    {"wait(\"1.5s\")  scan(n)  now()", "Lets virtual time pass; now is in seconds"},
    {"press(\"Tag\")", "Turns a bit over for 100 ms"},
    {"expect(\"Tag\", value)", "The value may be a range {low, high}, or a function"},
    {"eventually(\"Tag\", value, \"2s\")", "Waits for it, for at most that long"},
    {"never(\"Tag\", value, \"2s\")  always(..)", "Checks it after every scan for that long"},
    {"force(\"Tag\", value)  release(\"Tag\")", ""},
    {"function step(dt) .. end", "A plant model's; called before each scan. It shares the table plant with tests"},
};

}  // namespace

HelpPane::HelpPane(wxWindow* parent, Shell& shell) : RowWindow(parent, "help", 19), shell_(shell) {
  Bind(wxEVT_SIZE, [this](wxSizeEvent& event) {
    wrap();
    event.Skip();
  });
}

void HelpPane::explain(const std::string& topic) {
  paragraphs_.clear();
  const Names names(shell_.workbench.document(), std::nullopt);
  const auto explain_kind = [this](const auto& kind, const auto& settings) {
    paragraphs_ = {{std::string(kind.title), Font::Strong}, {std::string(kind.help)}, {" "}};
    for (const auto& setting : settings) {
      paragraphs_.insert(paragraphs_.end(), {{std::string(setting.label), Font::SmallStrong},
                                             {std::string(setting.help), Font::Small, Ink::Dim, 12}});
    }
  };
  static const std::map<std::string_view, std::pair<const char*, const Crib*>> languages{
      {st_language, {"Structured Text", &st_crib}},          {il_language, {"Instruction List", &il_crib}},
      {lua_language, {"Tests and plant models", &lua_crib}}, {sfc_language, {"SFC", &sfc_crib}},
      {fbd_language, {"Function block diagram", &fbd_crib}}, {grafcet_language, {"GRAFCET", &grafcet_crib}}};
  if (const auto language = languages.find(topic); language != languages.end()) {
    paragraphs_.push_back({language->second.first, Font::Strong});
    for (const auto& [code, meaning] : *language->second.second) {
      paragraphs_.insert(paragraphs_.end(), {{code, Font::Code, Ink::Accent}, {meaning, Font::Small, Ink::Dim, 12}});
    }
  } else if (const PanelKind* kind = topic.starts_with("panel ") ? find_panel_kind(topic.substr(6)) : nullptr) {
    explain_kind(*kind, kind->properties);
  } else if (const ConnectionKind* part =
                 topic.starts_with("connection ") ? find_connection_kind(topic.substr(11)) : nullptr) {
    explain_kind(*part, part->settings);
  } else if (const Block* block = names.find_instruction(topic).block) {
    describe(*block);
  }
  wrap();
  select_row(0);
  select_row(std::nullopt);
}

void HelpPane::describe(const Block& block) {
  paragraphs_ = {{block.name + "   " + tr(block.title), Font::Strong},
                 {block.help},
                 {" "},
                 {rung_form(block), Font::Code, Ink::Accent},
                 {st_form(block), Font::Code, Ink::Accent}};
  for (const Pin& pin : block.pins) {
    paragraphs_.insert(paragraphs_.end(), {{pin.name + "   " + tr(pin_kind(block, pin)), Font::SmallStrong},
                                           {pin.help, Font::Small, Ink::Dim, 12}});
  }
  paragraphs_.insert(
      paragraphs_.end(),
      {{" "}, {"Power " + power_rule(block) + "."}, {block.types == 0 ? "" : "Data: " + data_types(block) + "."}});
}

void HelpPane::wrap() {
  lines_.clear();
  for (const Paragraph& paragraph : paragraphs_) {
    for (std::string& line :
         screen_metrics().wrap(paragraph.font == Font::Code ? paragraph.text : join(split(tr(paragraph.text), '`'), ""),
                               paragraph.font, std::max(scene_size().x - 36 - paragraph.indent, 60.0), 100)) {
      lines_.push_back({std::move(line), paragraph.font, paragraph.ink, paragraph.indent});
    }
  }
  set_row_count(lines_.size());
}

void HelpPane::paint_row(Scene& scene, std::size_t row, const Rect& rect) {
  const Paragraph& line = lines_[row];
  scene.text(line.text, {12 + line.indent, rect.y + 2, rect.width - 16 - line.indent, rect.height}, line.font,
             line.ink);
}

}  // namespace stile
