#include "compiler/chart/to_ladder/to_ladder.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/logic/chart_page.hpp"

namespace stile {
namespace {

using Action = std::function<void(ChartPage&)>;
using Condition = std::function<bool(ChartPage&)>;

bool on_item(ChartPage& page) { return page.tool().cursor().has_value(); }
bool on_step(ChartPage& page) { return page.tool().current_step().has_value(); }
bool on_grafcet_step(ChartPage& page) { return on_step(page) && page.tool().is_grafcet(); }
bool on_plain_step(ChartPage& page) {
  return on_grafcet_step(page) && !page.tool().chart().steps[*page.tool().current_step()].has_inside();
}

std::string step_name(ChartPage& page) { return page.tool().chart().steps[*page.tool().current_step()].name; }

}  // namespace

void MainFrame::add_chart_commands() {
  const auto add = [this](const std::string& name, int group, std::string label, std::string key, const Action& action,
                          const Condition& condition = {}, bool has_icon = false) {
    const auto run = [this, action] {
      tabs_->current_chart()->SetFocus();
      action(*tabs_->current_chart());
    };
    const auto enabled = [this, condition] {
      return tabs_->current_chart() && (!condition || condition(*tabs_->current_chart()));
    };
    commands_.add({"chart-" + name, "Chart", group, std::move(label), std::move(key), run, enabled,
                   has_icon ? "chart-" + name : ""});
  };
  add(
      "step", 0, "&Step", "S", [](ChartPage& page) { page.fill_in(page.tool().insert_step(true)); }, {}, true);
  add(
      "step-above", 0, "Step abo&ve", "I", [](ChartPage& page) { page.fill_in(page.tool().insert_step(false)); },
      on_item, true);
  add(
      "selection", 0, "Selection &branch", "B", [](ChartPage& page) { page.fill_in(page.tool().add_selection()); },
      on_item, true);
  add(
      "parallel", 0, "&Parallel branch", "P", [](ChartPage& page) { page.fill_in(page.tool().add_parallel()); },
      on_item, true);
  add("jump", 0, "&Jump or loop", "J", &ChartPage::add_jump, on_item, true);
  add("action", 0, "&Action", "A", &ChartPage::add_action, on_step, true);
  add("ladder", 0, "&Ladder condition or action", "L", &ChartPage::add_ladder, on_item, true);
  add(
      "network", 0, "&Network with an initial step", "N",
      [](ChartPage& page) { page.fill_in(page.tool().add_network()); }, {}, true);

  add(
      "macro", 1, "&Macro-step", "M", [](ChartPage& page) { page.tool().expand(true); }, on_plain_step, true);
  add(
      "enclosing", 1, "En&closing step", "E", [](ChartPage& page) { page.tool().expand(false); }, on_plain_step, true);
  add(
      "source", 1, "Source &transition", "",
      [](ChartPage& page) { page.fill_in(page.tool().link({}, {step_name(page)})); }, on_grafcet_step, true);
  add(
      "sink", 1, "Sin&k transition", "", [](ChartPage& page) { page.fill_in(page.tool().link({step_name(page)}, {})); },
      on_grafcet_step, true);

  add("edit", 2, "&Edit", "Enter", &ChartPage::edit_selection, on_item);
  add("comment", 2, "Comment", ";", &ChartPage::edit_comment, on_item);
  add(
      "left", 2, "Move le&ft", "<", [](ChartPage& page) { page.tool().move(false); }, on_item);
  add(
      "right", 2, "Move &right", ">", [](ChartPage& page) { page.tool().move(true); }, on_item);
  add("open", 2, "&Open", "O", &ChartPage::open_selection, &ChartPage::can_open);
  add(
      "out", 2, "Go back o&ut", "U", [](ChartPage& page) { page.tool().go_out(); },
      [](ChartPage& page) { return page.tool().level().has_value(); });

  const auto send = [this](const std::string& verb, const std::string& question,
                           const std::vector<Assignment>& writes) {
    if (workbench_.target().is_simulator() ||
        confirm(*this, verb, question + " in " + workbench_.target().known.name + "?", "The machine may move."))
      workbench_.send([writes](RemoteController& controller) { controller.write(writes); });
  };
  const auto fire = [send](ChartPage& page) {
    const std::uint32_t transition = page.tool().cursor()->index;
    send("&Clear", "Clear the transition " + describe(page.tool().chart().transitions[transition]),
         page.watch().clearing(transition));
  };
  const auto go = [send](ChartPage& page) {
    send("&Go", "Move the chart to " + step_name(page), page.watch().moving_to(*page.tool().current_step()));
  };
  const auto running = [this] { return workbench_.connected() && workbench_.live().status().mode == Mode::Run; };
  add("fire", 3, "Force the transition to clear once", "F", fire,
      [running](ChartPage& page) { return running() && on_item(page) && !on_step(page); });
  add("go", 3, "Force the chart to &go to this step", "G", go,
      [running](ChartPage& page) { return running() && on_step(page); });

  add("convert", 4, "Convert to la&dder", "", [this](ChartPage& page) {
    const auto index = static_cast<std::uint32_t>(page.tool().program_index());
    workbench_.document().commit(convert_to_ladder(workbench_.project(), index));
    shell_.show({.program = index});
    workbench_.noticed.emit(Workbench::Tone::News, "The chart is now a ladder program. Ctrl+Z brings it back.");
  });
}

}  // namespace stile
