// The Debug menu: halting and stepping, the past, and the tools for watching.
#include <wx/msgdlg.h>

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/text.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/main_frame.hpp"
#include "ide/panes/debugger_pane.hpp"
#include "ide/panes/scope_pane.hpp"
#include "ide/panes/watch_pane.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/link/status_text.hpp"

namespace stile {
namespace {

constexpr const char* recording_types = "Stile recordings (*.stilerec)|*.stilerec|All files|*";

}  // namespace

bool MainFrame::may_halt() {
  Halting& halting = debugging_.halting;
  if (halting.is_possible() && !halting.has_consent() &&
      confirm(*this, "&Allow halting", "Let the debugger halt " + workbench_.target().known.name + "?",
              "At a breakpoint the program stops, and real outputs go to their safe state until you continue. If the "
              "link is lost "
              "meanwhile, the controller goes to IDLE."))
    halting.consent(true);
  return halting.is_possible() && halting.has_consent();
}

void MainFrame::show_code(const CodePlace& code, const Place& exact) {
  const Place place = exact.program ? exact : place_in_program(workbench_.project(), code.program, code.number);
  if (!place.program) return;
  if (!code.instance.empty()) commands_.attempt([&] { tabs_->show_instance(*place.program, code.instance); });
  shell_.show(place);
}

void MainFrame::leave(const std::vector<Target*>& targets, const std::function<void()>& then) {
  std::vector<std::string> lines;
  std::vector<Target*> forced;
  for (Target* target : targets) {
    if (!target->connected() || target->is_simulator() || target->is_recording) continue;
    const ControllerStatus& status = *target->status;
    if (status.halt && !confirm(*this, "&Leave", "Leave " + target->known.name + " while it is halted?",
                                "If it was you who halted it, it goes to IDLE with its outputs safe."))
      return;
    if (!target->connected() || status.forces.empty()) continue;
    forced.push_back(target);
    for (const ListedForce& force : std::span(status.forces).first(std::min<std::size_t>(status.forces.size(), 8)))
      lines.push_back(target->known.name + ": " + describe(force));
  }
  if (forced.empty()) return then();
  wxMessageDialog dialog(this, wx_tr("Forces are still on. They stay in effect after you leave."),
                         wx_tr("Forces are on"), wxYES_NO | wxCANCEL | wxCANCEL_DEFAULT | wxICON_WARNING);
  dialog.SetExtendedMessage(wx_text(join(lines, "\n")));
  dialog.SetYesNoLabels(wx_tr("&Release them"), wx_tr("&Leave them on"));
  const int answer = dialog.ShowModal();
  if (answer != wxID_YES) return answer == wxID_NO ? then() : void();
  // It leaves only once every controller has done it.
  const auto waiting = std::make_shared<std::size_t>(forced.size());
  for (Target* target : forced) {
    if (!target->connected()) fail("The link to {} is down, so its forces are still on.", target->known.name);
    target->session->ask([=, this](RemoteController& link) {
      link.release_all();
      return [=, this] { CallAfter([=] { --*waiting == 0 ? then() : void(); }); };
    });
  }
}

void MainFrame::add_breakpoint_commands() {
  BreakpointList& list = debugging_.halting.breakpoints;
  const auto place = [this, &list]() -> std::optional<Place> {
    if (active_pane() == debugger_ && debugger_->selected_breakpoint())
      return list.entries()[*debugger_->selected_breakpoint()].place;
    const BodyPage* const page = tabs_->current_body();
    const bool is_logic = page && page->program() && workbench_.project().programs[*page->program()].is_logic();
    return is_logic ? page->current_place() : std::nullopt;
  };
  const auto arm = [this, &list] {
    show_pane("debugger");
    if (!list.entries().empty()) may_halt();
  };
  const auto ask_condition = [this](const std::string& proposal) {
    return ask_text(*this, "Condition",
                    "Halt only when, such as Level > 800 AND NOT Pump. Empty for always:", proposal);
  };
  const auto condition = [=, this, &list] {
    const Place at = *place();
    const BreakpointList::Entry* const entry =
        at.program ? list.at(at) : &list.entries()[*debugger_->selected_breakpoint()];
    const std::string name = entry ? entry->name : "";
    const std::optional<std::string> text = ask_condition(entry ? entry->condition : "");
    if (!text) return;
    at.program ? list.set(at, *text) : list.watch(name, *text);
    arm();
  };
  const auto consent = [this] {
    debugging_.halting.has_consent() ? debugging_.halting.consent(false) : void(may_halt());
  };
  const auto lock = [this] {
    workbench_.send(
        [locked = !workbench_.target().status->halting_locked](RemoteController& link) { link.lock_halting(locked); });
  };

  commands_.add({"breakpoint", "Debug", 1, "&Breakpoint", "Ctrl+B",
                 [=, &list] {
                   list.toggle(*place());
                   arm();
                 },
                 [place] { return place() && place()->program; }, "breakpoint"});
  commands_.add({"breakpoint-condition", "Debug", 1, "Breakpoint with a &condition...", "Ctrl+Shift+B", condition,
                 [place] { return place().has_value(); }});
  commands_.add({"break-on-change", "Debug", 1, "Halt when this chan&ges", "",
                 [=, this, &list] {
                   list.watch(current_variable(), "");
                   arm();
                 },
                 [this] { return !current_variable().empty(); }});
  commands_.add({"clear-breakpoints", "Debug", 1, "Remove all breakpoints", "", [&list] { list.clear(); },
                 [&list] { return !list.entries().empty(); }});
  commands_.add({"allow-halting", "Debug", 1, "&Allow halting", "", consent,
                 [this] { return debugging_.halting.is_possible() && debugging_.halting.needs_consent(); }, "",
                 [this] { return debugging_.halting.is_possible() && debugging_.halting.has_consent(); }});
  commands_.add({"lock-halting", "Online", 4, "Loc&k against halting", "", lock,
                 [this] {
                   return has_role(UserRole::Administrator) && !workbench_.target().is_simulator() &&
                          !workbench_.target().is_hardware();
                 },
                 "", [this] { return workbench_.live().status().halting_locked; }});
}

void MainFrame::add_stepping_commands() {
  TimeTravel& travel = debugging_.travel;
  const auto can_step = [this, &travel] {
    return travel.is_showing() || (debugging_.halting.is_possible() && workbench_.live().status().mode == Mode::Run);
  };
  const auto step = [this, &travel](Stride stride) {
    return [this, &travel, stride] {
      if (travel.is_showing()) return travel.step(stride, false);
      if (may_halt()) debugging_.halting.step(stride);
    };
  };
  // From a live controller, a step back is a step into its past.
  const auto in_past = [&travel](const std::function<void()>& action) {
    if (travel.is_showing()) return action();
    travel.fetch(0, [&travel, action](const auto& recording) {
      travel.open(recording, recording->end());
      action();
    });
  };
  const auto has_past = [this] { return debugging_.inquiry.is_possible(); };
  const auto to_change = [=, this, &travel](bool backwards) {
    in_past([&travel, backwards, name = current_variable()] { travel.go_to_change(name, backwards); });
  };

  commands_.add(
      {"step-scan", "Debug", 2, "&Halt, or step one scan", "Ctrl+.", step(Stride::Scan), can_step, "step-scan"});
  commands_.add({"step-over", "Debug", 2, "Step &over", "F10", step(Stride::Over), can_step, "step-over"});
  commands_.add({"step-into", "Debug", 2, "Step &into", "F11", step(Stride::Into), can_step, "step-into"});
  commands_.add({"step-out", "Debug", 2, "Step o&ut", "Shift+F11", step(Stride::Out), can_step});
  commands_.add({"step-back", "Debug", 2, "Step bac&k", "Ctrl+F11",
                 [=, &travel] { in_past([&travel] { travel.step(Stride::Into, true); }); }, has_past});
  commands_.add({"scan-back", "Debug", 2, "Back o&ne scan", "Ctrl+,",
                 [=, &travel] { in_past([&travel] { travel.step(Stride::Scan, true); }); }, has_past, "scan-back"});
  commands_.add({"previous-change", "Debug", 2, "&Previous change of this", "Ctrl+[", [=] { to_change(true); },
                 [=, this] { return has_past() && !current_variable().empty(); }, "previous-change"});
  commands_.add({"next-change", "Debug", 2, "Ne&xt change of this", "Ctrl+]", [=] { to_change(false); },
                 [this, &travel] { return travel.is_showing() && !current_variable().empty(); }, "next-change"});
  commands_.add({"look-back", "Debug", 3, "&Look back", "Ctrl+K", [=] { in_past([] {}); },
                 [&travel] { return travel.can_fetch(); }, "past"});
  commands_.add({"live", "Debug", 3, "Back to li&ve", "Ctrl+Shift+K", [&travel] { travel.close(); },
                 [&travel] { return travel.is_showing(); }});
}

void MainFrame::add_recording_commands() {
  TimeTravel& travel = debugging_.travel;
  Inquiry& inquiry = debugging_.inquiry;
  const auto has_past = [&inquiry] { return inquiry.is_possible(); };
  const auto ask = [this](const std::function<void()>& question) {
    question();
    show_pane("why");
  };
  const auto list_saved = [this, &travel] {
    std::vector<ListRow> rows;
    for (const SavedRecording& saved : workbench_.live().status().recordings) {
      rows.push_back({.text = tr(saved.cause),
                      .trailing = readable_time(saved.time),
                      .icon = saved.is_fault ? "error" : "past",
                      .icon_ink = saved.is_fault ? Ink::Error : Ink::Line,
                      .activate = [this, &travel, number = saved.number] {
                        commands_.attempt([&] {
                          travel.fetch(number, [&travel](const auto& recording) { travel.open(recording); });
                        });
                      }});
    }
    std::reverse(rows.begin(), rows.end());
    show_rows(*this, "Saved recordings", std::move(rows),
              "The controller saves one on each fault, and on its trigger.");
  };
  const auto set_trigger = [this] {
    if (const auto text = ask_text(
            *this, "Recorder's trigger",
            "Save a recording whenever this comes true. Empty for faults only:", workbench_.live().status().trigger))
      workbench_.send([condition = *text](RemoteController& link) { link.set_trigger(condition); });
  };
  const auto open = [this, &travel] {
    if (const std::filesystem::path file = ask_file(*this, "Open recording", recording_types); !file.empty())
      travel.open_file(file);
  };
  const auto save = [this, &travel] {
    const std::shared_ptr<const Recording> recording = travel.recording();
    const std::filesystem::path file = ask_file(*this, "Save recording", recording_types,
                                                wx_text(recording->project() + std::string(recording_extension)));
    if (file.empty()) return;
    write_file_atomically(file, encode_recording(recording->data()));
    workbench_.noticed.emit(Workbench::Tone::News, "Saved " + utf8(wx_path(file)));
  };

  commands_.add({"why", "Debug", 0, "&Why?", "Ctrl+J",
                 [=, this, &inquiry] { ask([&] { inquiry.why(current_variable()); }); },
                 [=, this] { return has_past() && !current_variable().empty(); }, "why"});
  commands_.add({"what-if", "Debug", 0, "What i&f?", "Ctrl+Shift+J", [=, &inquiry] { ask([&] { inquiry.what_if(); }); },
                 has_past});
  commands_.add({"saved-recordings", "Recordings", 0, "Saved in the &controller...", "", list_saved,
                 [&travel] { return travel.can_fetch(); }});
  commands_.add({"set-trigger", "Recordings", 0, "Set the &trigger...", "", set_trigger,
                 [&travel] { return travel.can_fetch(); }});
  commands_.add({"open-recording", "Recordings", 1, "&Open a file...", "", open});
  commands_.add(
      {"save-recording", "Recordings", 1, "&Save to a file...", "", save, [&travel] { return travel.is_showing(); }});
  commands_.add({"save-test", "Recordings", 1, "Save as a t&est", "",
                 [=, &inquiry] { ask([&] { inquiry.save_as_test(); }); }, has_past});
}

void MainFrame::add_watching_commands() {
  const auto is_ours = [this] { return has_role(UserRole::Engineer) && !workbench_.target().is_hardware(); };
  const auto choose = [this] {
    std::vector<ListRow> rows;
    for (const WatchList& list : workbench_.project().watches) {
      rows.push_back({.text = list.name,
                      .trailing = tr(count_of(list.items.size(), "item")),
                      .activate = [this, index = rows.size()] {
                        watch_->choose_list(index);
                        show_pane("watch");
                      }});
    }
    show_rows(*this, "Watch lists", std::move(rows), "");
  };
  const auto name_list = [this](bool is_new) {
    const std::optional<std::string> name =
        ask_text(*this, is_new ? "New watch list" : "Rename watch list", "Name:", is_new ? "" : watch_->list().name);
    if (name) is_new ? watch_->add_list(std::string(trim(*name))) : watch_->rename_list(std::string(trim(*name)));
    show_pane("watch");
  };
  const auto pulse = [this] {
    const std::string name = current_variable();
    workbench_.send([name](RemoteController& link) {
      const Reading reading = link.sample({{name}}).readings[0];
      link.pulse({name, (reading.forced && !reading.terminal.empty() ? reading.terminal : reading.value) == "TRUE"
                            ? "FALSE"
                            : "TRUE"});
    });
  };
  const auto forcing = [this] {
    workbench_.send(
        [enabled = !workbench_.live().status().forcing](RemoteController& link) { link.enable_forcing(enabled); });
  };
  const auto trace = [this] {
    const std::string name = current_variable();
    show_pane("scope");
    scope_->trace(name);
  };
  const auto has_lists = [this] { return !workbench_.project().watches.empty(); };

  commands_.add({"trace", "Debug", 4, "Add to the &scope", "Ctrl+I", trace,
                 [this] { return !current_variable().empty() && !workbench_.target().is_hardware(); }});
  commands_.add({"memory", "Debug", 4, "&Memory table", "Ctrl+M", [this] { tabs_->show_memory(); }});
  commands_.add({"watch-lists", "Watch lists", 0, "&Choose a list...", "", choose,
                 [this] { return workbench_.project().watches.size() > 1; }});
  commands_.add({"new-watch-list", "Watch lists", 0, "&New list...", "", [=] { name_list(true); }});
  commands_.add({"rename-watch-list", "Watch lists", 0, "&Rename this list...", "", [=] { name_list(false); }});
  commands_.add(
      {"delete-watch-list", "Watch lists", 0, "&Delete this list", "", [this] { watch_->delete_list(); }, has_lists});
  commands_.add({"pulse", "Controller", 1, "Toggle for one scan", "Ctrl+F6", pulse, [=, this] {
                   const Reading* const reading = workbench_.live().reading(current_variable());
                   return is_ours() && reading && reading->type == "BOOL";
                 }});
  commands_.add({"forcing", "Controller", 2, "Forcing is ena&bled", "", forcing, is_ours, "", [this] {
                   return workbench_.connected() && workbench_.live().status().forcing &&
                          !workbench_.target().is_hardware();
                 }});
}

}  // namespace stile
