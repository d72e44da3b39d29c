#include <wx/msgdlg.h>

#include "ide/dialogs/dialogs.hpp"
#include "ide/main_frame.hpp"
#include "ide/sheet_support.hpp"
#include "scripting/plant.hpp"

namespace stile {

void MainFrame::add_controller_commands() {
  const LiveValues& live = workbench_.live();
  const auto connected = [this] { return workbench_.connected(); };
  const auto not_in = [this, &live](Mode mode) { return !workbench_.connected() || live.status().mode != mode; };
  const auto cold_restart = [this] {
    if (wxMessageBox("Give every tag and register its initial value, retained ones too, and start the program afresh?",
                     "Cold restart", wxOK | wxCANCEL | wxCANCEL_DEFAULT | wxICON_WARNING, this) == wxOK) {
      workbench_.send([](ControllerApi& controller) { controller.cold_restart(); });
    }
  };
  const auto show_fault = [this, &live] {
    shell_.complain(live.status().fault->message);
    shell_.show(place_in_program(workbench_.project(), live.status().fault->program, live.status().fault->number));
  };
  commands_.add({"run", "Controller", 0, "&Run", "F5", [this] { workbench_.run(); }, {}, "run"});
  commands_.add({"stop", "Controller", 0, "&Stop", "Shift+F5", [this] { workbench_.set_mode(Mode::Idle); },
                 [=] { return connected() && not_in(Mode::Idle); }, "stop"});
  commands_.add({"do-io", "Controller", 0, "Do &I/O", "Ctrl+F5", [this] { workbench_.set_mode(Mode::DoIo); },
                 [=] { return not_in(Mode::DoIo); }, "do-io"});
  commands_.add({"cold-restart", "Controller", 0, "&Cold restart...", "", cold_restart, connected});
  commands_.add({"use-plant", "Controller", 0, "Use the &plant model", "",
                 [this] { workbench_.use_plant(!workbench_.uses_plant()); },
                 [this] { return has_plant(workbench_.project()); }, "", [this] { return workbench_.uses_plant(); }});
  commands_.add({"show-fault", "Controller", 0, "&Go to the fault", "", show_fault,
                 [&live] { return live.status().fault.has_value(); }});
  commands_.add({"disconnect", "Controller", 0, "Shut &down the simulator", "", [this] { workbench_.disconnect(); },
                 [&live] { return live.online() || live.stale(); }});

  const auto name = [this] { return active_pane() ? active_pane()->current_variable() : ""; };
  const auto has_value = [=] { return connected() && !name().empty(); };
  // A value that has not been sampled gets the benefit of the doubt; the controller has the last word.
  const auto holds = [=, &live](bool (*test)(const Reading&)) {
    return [=, &live] { return has_value() && (!live.reading(name()) || test(*live.reading(name()))); };
  };
  const auto is_bit = holds([](const Reading& reading) { return reading.type == "BOOL"; });
  const auto force = [this](const Assignment& value) {
    workbench_.send([value](ControllerApi& controller) { controller.force(value); });
  };
  const auto ask_value = [this, name, &live](const std::string& verb,
                                             const std::function<void(const Assignment&)>& action) {
    const std::string variable = name();
    if (const auto value = ask_text(*this, verb, verb + " " + variable + ":", value_to_edit(live, variable)))
      action({variable, *value});
  };
  const auto watch = [this, name] {
    watch_->watch(name());
    show_pane("watch");
  };
  commands_.add({"toggle", "Controller", 1, "&Toggle", "Space", [this, name] { workbench_.toggle(name()); }, is_bit});
  commands_.add(
      {"write", "Controller", 1, "&Write a value...", "F6",
       [this, ask_value] { ask_value("Write", [this](const Assignment& value) { workbench_.write(value); }); },
       has_value});
  commands_.add({"watch", "Controller", 1, "&Add to Watch", "W", watch, [name] { return !name().empty(); }});
  commands_.add({"force-on", "Controller", 2, "Force o&n", "F7", [=] { force({name(), "TRUE"}); }, is_bit});
  commands_.add({"force-off", "Controller", 2, "Force o&ff", "F8", [=] { force({name(), "FALSE"}); }, is_bit});
  commands_.add(
      {"force", "Controller", 2, "Force a &value...", "Shift+F6", [=] { ask_value("Force", force); }, has_value});
  commands_.add({"release", "Controller", 2, "Re&lease the force", "F9",
                 [this, name] {
                   workbench_.send([variable = name()](ControllerApi& controller) { controller.release(variable); });
                 },
                 holds([](const Reading& reading) { return reading.forced; })});
  commands_.add({"release-all", "Controller", 2, "Release all f&orces", "Shift+F9",
                 [this] { workbench_.send([](ControllerApi& controller) { controller.release_all(); }); },
                 [=, &live] { return connected() && !live.status().forces.empty(); }, "release"});
}

}  // namespace stile
