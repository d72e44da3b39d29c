

#include "ide/dialogs/dialogs.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/main_frame.hpp"
#include "ide/sheet_support.hpp"
#include "scripting/plant.hpp"

namespace stile {

void MainFrame::add_controller_commands() {
  const LiveValues& live = workbench_.live();
  const auto connected = [this] { return workbench_.connected() && !workbench_.target().is_recording; };
  const auto not_in = [this, &live](Mode mode) { return !workbench_.connected() || live.status().mode != mode; };
  const auto engineer = [this] { return has_role(UserRole::Engineer); };
  const auto may_start = [this, engineer] { return workbench_.target().is_simulator() || engineer(); };
  // Only the simulator does what could move a machine without asking first.
  const auto agreed = [this](const std::string& verb, const std::string& question, const std::string& consequence) {
    return workbench_.target().is_simulator() || confirm(*this, verb, question, consequence);
  };
  const auto run = [this, agreed, not_in] {
    // An edited project goes to the simulator afresh.
    if (debugging_.halting.halt() &&
        (!workbench_.target().is_simulator() || workbench_.match() == Workbench::Match::Equal)) {
      if (agreed("Go &on", "Go on in " + workbench_.target().known.name + "?",
                 "The outputs are live again, and the machine may move."))
        debugging_.halting.step(Stride::Continue);
      return;
    }
    if (workbench_.target().is_simulator()) return workbench_.run();
    if (workbench_.match() != Workbench::Match::Equal) return download(Loading::Stop, true);
    if (not_in(Mode::Run) && agreed("&Run", "Start " + workbench_.target().known.name + "?", "The machine may move."))
      workbench_.run();
  };
  const auto do_io = [this, agreed] {
    if (agreed("Do &I/O", "Go to DO I/O in " + workbench_.target().known.name + "?",
               "The logic stops, and the outputs stay live."))
      workbench_.set_mode(Mode::DoIo);
  };
  const auto restart = [this](Restart kind) {
    const bool cold = kind == Restart::Cold;
    if (confirm(*this, cold ? "Cold &restart" : "Warm &restart",
                "Start the program in " + workbench_.target().known.name + " afresh?",
                cold ? "Every tag and register gets its initial value, retained ones too."
                     : "Everything that is not retained gets its initial value."))
      workbench_.send([kind](RemoteController& controller) { controller.restart(kind); });
  };
  const auto show_fault = [this, &live] {
    shell_.complain(live.status().fault->message);
    shell_.show(place_in_program(workbench_.project(), live.status().fault->program, live.status().fault->number));
  };
  commands_.add({"run", "Controller", 0, "&Run", "F5", run, may_start, "run", {}, [this] {
                   return debugging_.halting.halt() ? "&Run on" : "&Run";
                 }});
  commands_.add({"stop", "Controller", 0, "&Stop", "Shift+F5", [this] { workbench_.set_mode(Mode::Idle); },
                 [=] { return engineer() && not_in(Mode::Idle); }, "stop"});
  commands_.add({"do-io", "Controller", 0, "Do &I/O", "Ctrl+F5", do_io,
                 [=] { return may_start() && not_in(Mode::DoIo); }, "do-io"});
  commands_.add({"warm-restart", "Controller", 0, "War&m restart...", "", [=] { restart(Restart::Warm); }, engineer});
  commands_.add({"cold-restart", "Controller", 0, "&Cold restart...", "", [=] { restart(Restart::Cold); }, engineer});
  commands_.add({"use-plant", "Controller", 0, "Use the &plant model", "",
                 [this] { workbench_.use_plant(!workbench_.uses_plant()); },
                 [this] { return has_plant(workbench_.project()); }, "", [this] { return workbench_.uses_plant(); }});
  const auto use_connections = [this] {
    if (workbench_.uses_connections() ||
        confirm(*this, "&Use them", "Let the simulator use the project's real connections?",
                "When it runs, it opens the servers, ports and network. Without a plant model it also drives the "
                "devices, and the machine may move."))
      workbench_.use_connections(!workbench_.uses_connections());
  };
  commands_.add({"use-connections", "Controller", 0, "Use r&eal connections", "", use_connections,
                 [this] { return workbench_.uses_connections() || !workbench_.project().connections.children.empty(); },
                 "", [this] { return workbench_.uses_connections(); }});
  commands_.add({"show-fault", "Controller", 0, "&Go to the fault", "", show_fault,
                 [&live] { return live.status().fault.has_value(); }});

  const auto name = [this] { return current_variable(); };
  const auto has_value = [=] { return connected() && !name().empty(); };
  // A value that has not been sampled gets the benefit of the doubt; the controller has the last word.
  const auto holds = [=, &live](bool (*test)(const Reading&)) {
    return [=, &live] { return has_value() && (!live.reading(name()) || test(*live.reading(name()))); };
  };
  const auto is_bit = holds([](const Reading& reading) { return reading.type == "BOOL"; });
  const auto may_force = [this](const std::function<bool()>& also) {
    return [this, also] { return !workbench_.target().is_hardware() && also(); };
  };
  const auto force = [this](const Assignment& value) {
    workbench_.send([value](RemoteController& controller) { controller.force(value); });
  };
  const auto ask_value = [this, name, &live](const std::string& verb,
                                             const std::function<void(const Assignment&)>& action) {
    const std::string variable = name();
    if (const auto value = ask_text(*this, verb, tr(verb) + " " + variable + ":", value_to_edit(live, variable)))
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
  commands_.add({"force-on", "Controller", 2, "Force o&n", "F7", [=] { force({name(), "TRUE"}); }, may_force(is_bit)});
  commands_.add({"force-off", "Controller", 2, "Force o&ff", "F8",
                 [=] {
                   force({name(), "FALSE"});
                 },
                 may_force(is_bit)});
  commands_.add({"force", "Controller", 2, "Force a &value...", "Shift+F6", [=] { ask_value("Force", force); },
                 may_force(has_value)});
  commands_.add({"release", "Controller", 2, "Re&lease the force", "F9",
                 [this, name] {
                   workbench_.send([variable = name()](RemoteController& controller) { controller.release(variable); });
                 },
                 holds([](const Reading& reading) { return reading.forced; })});
  commands_.add({"release-all", "Controller", 2, "Release all f&orces", "Shift+F9",
                 [this] { workbench_.send([](RemoteController& controller) { controller.release_all(); }); },
                 [=, &live] { return connected() && !live.status().forces.empty(); }, "release"});
}

}  // namespace stile
