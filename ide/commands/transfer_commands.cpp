// The Online menu: which controller, and what goes to it and comes from it.

#include "common/files.hpp"
#include "common/text.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/dialogs/online_dialogs.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/reports/comparison_page.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/link/status_text.hpp"

namespace stile {
namespace {

constexpr const char* backup_types = "Stile backups (*.stilebak)|*.stilebak|All files|*";

std::vector<ListRow> rows_of(const std::vector<LogEntry>& entries) {
  std::vector<ListRow> rows;
  for (const LogEntry& entry : entries) {
    std::string time = entry.time.substr(0, 19);
    std::replace(time.begin(), time.end(), 'T', ' ');
    rows.push_back({.text = tr(entry.text),
                    .detail = std::string(trim(entry.user + " " + entry.address)),
                    .trailing = time + " UTC"});
  }
  std::reverse(rows.begin(), rows.end());
  return rows;
}

}  // namespace

bool MainFrame::has_role(UserRole role) const {
  return workbench_.connected() && user_role_named(workbench_.target().status->role) >= role;
}

void MainFrame::download(Loading how, bool propose_run) {
  workbench_.plan_download(
      how, [this, propose_run, simulator = workbench_.target().is_simulator()](const DownloadPlan& plan) {
        decide_download(*this, plan, simulator, propose_run);
      });
}

void MainFrame::add_connection_commands() {
  Controllers& controllers = workbench_.controllers();
  const auto meant = [this, &controllers]() -> Target& {
    return active_pane() == controllers_ && controllers_->selected_target() ? *controllers_->selected_target()
                                                                            : controllers.current();
  };
  const auto connect = [&controllers, meant] {
    Target& target = meant();
    if (!target.session && !target.is_simulator()) controllers.connect(target);
    controllers.choose(target);
  };
  commands_.add({"add-controller", "Online", 0, "&Add a controller...", "",
                 [this, &controllers] { add_controller(*this, controllers); }});
  commands_.add({"add-hardware", "Online", 0, "Add an&other maker's controller...", "",
                 [this] { add_hardware(*this, workbench_); }});
  commands_.add({"connect", "Online", 0, "&Work with this controller", "", connect, [&controllers, meant] {
                   return &meant() != &controllers.current() || (!meant().session && !meant().is_simulator());
                 }});
  commands_.add({"disconnect",
                 "Online",
                 0,
                 "D&isconnect",
                 "",
                 [this, &controllers, meant] {
                   leave({&meant()}, [&controllers, address = meant().known.address] {
                     if (Target* target = controllers.find(address)) controllers.disconnect(*target);
                   });
                 },
                 [meant] { return meant().session || meant().outage; },
                 "",
                 {},
                 [meant] { return meant().is_simulator() ? "Shut down the s&imulator" : "D&isconnect"; }});
}

void MainFrame::add_transfer_commands() {
  const auto engineer = [this] { return has_role(UserRole::Engineer); };
  const auto has_source = [this] { return workbench_.connected() && may_upload(*workbench_.target().status); };
  const auto revert = [this] {
    if (confirm(*this, "&Revert", "Take back the latest online change in " + workbench_.target().known.name + "?",
                "The program from before takes over between two scans. The open project stays as it is."))
      workbench_.send([](RemoteController& link) { link.revert(); });
  };
  const auto compare = [this](Project theirs) {
    tabs_->show_comparison().compare_with({std::move(theirs), tr("In " + workbench_.target().known.name)});
  };
  const auto open = [this](Project theirs) {
    finish_editing();
    files_.replace_with(std::move(theirs));
  };
  const auto take_hardware = [this](const Project& theirs) {
    ProjectSettings settings = workbench_.project().settings;
    settings.target = theirs.settings.target;
    workbench_.document().commit(
        {"Upload hardware",
         {settings, ModuleSplice{0, workbench_.project().modules.size(), theirs.modules},
          ConnectionSplice{{}, {0, workbench_.project().connections.children.size(), theirs.connections.children}}}});
    tabs_->show_hardware();
  };
  commands_.add(
      {"download", "Online", 1, "&Download...", "Ctrl+D", [this] { download(Loading::Stop, false); }, engineer});
  commands_.add(
      {"online-change", "Online", 1, "Online &change...", "Ctrl+E", [this] { download(Loading::Online, false); },
       [this, engineer] { return engineer() && !workbench_.target().status->fingerprint.empty(); }, "change"});
  commands_.add({"revert", "Online", 1, "Re&vert the online change...", "", revert,
                 [this, engineer] { return engineer() && !workbench_.target().status->held.empty(); }});
  commands_.add(
      {"differences", "Online", 2, "Di&fferences", "", [this, compare] { workbench_.upload(compare); }, has_source});
  commands_.add(
      {"upload", "Online", 2, "&Upload the project", "", [this, open] { workbench_.upload(open); }, has_source});
  commands_.add({"upload-hardware", "Online", 2, "Upload the &hardware", "",
                 [this, take_hardware] { workbench_.upload(take_hardware); }, has_source});
}

void MainFrame::add_upkeep_commands() {
  const auto status = [this] {
    std::vector<ListRow> rows;
    for (const auto& [label, text] : describe(*workbench_.target().status))
      rows.push_back({.text = label == "Project" || label == "User" ? text : tr(text), .trailing = tr(label)});
    show_rows(*this, "Status of " + workbench_.target().known.name, std::move(rows), "");
  };
  const auto show_log = [this](Log which) {
    workbench_.ask([this, which](RemoteController& link) {
      return [this, which, entries = link.log(which, 2000)] {
        show_rows(*this, which == Log::Audit ? "Audit log" : "Fault log", rows_of(entries), "The log is empty.");
      };
    });
  };
  const auto back_up = [this] {
    const std::filesystem::path file =
        ask_file(*this, "Save backup", backup_types, wx_text(workbench_.target().status->project + ".stilebak"));
    if (file.empty()) return;
    workbench_.ask([this, file](RemoteController& link) {
      write_file_atomically(file, link.backup(), FileAccess::Private);
      return
          [this, file] { workbench_.noticed.emit(Workbench::Tone::News, "Saved the backup " + utf8(wx_path(file))); };
    });
  };
  const auto restore = [this] {
    const std::filesystem::path file = ask_file(*this, "Open backup", backup_types);
    if (file.empty() || !confirm(*this, "&Restore", "Put this backup into " + workbench_.target().known.name + "?",
                                 "The machine stops. Its program, retained data and users are replaced."))
      return;
    workbench_.ask([this, backup = read_file(file)](RemoteController& link) {
      link.restore(backup);
      return [this] { workbench_.noticed.emit(Workbench::Tone::News, "Restored. The controller is in IDLE."); };
    });
  };
  const auto administers = [this] { return has_role(UserRole::Administrator) && !workbench_.target().is_simulator(); };
  commands_.add({"status", "Online", 3, "&Status...", "", status, [this] { return workbench_.connected(); }});
  commands_.add({"fault-log", "Online", 3, "Fault &log...", "", [show_log] { show_log(Log::Faults); },
                 [this] {
                   return workbench_.connected() && !workbench_.target().is_hardware() &&
                          !workbench_.target().is_recording;
                 }});
  commands_.add({"audit-log", "Online", 3, "Audit lo&g...", "", [show_log] { show_log(Log::Audit); },
                 [this] { return has_role(UserRole::Engineer); }});
  commands_.add({"backup", "Online", 4, "&Back up...", "", back_up, administers});
  commands_.add({"restore", "Online", 4, "&Restore...", "", restore, administers});
  commands_.add({"users", "Online", 4, "Us&ers...", "", [this] { manage_users(*this, workbench_); }, administers});
  commands_.add({"firmware", "Online", 4, "Fir&mware...", "",
                 [this] { run_firmware_wizard(*this, workbench_.target()); }, administers});
}

}  // namespace stile
