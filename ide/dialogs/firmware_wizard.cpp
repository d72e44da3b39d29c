#include <wx/button.h>
#include <wx/config.h>
#include <wx/filedlg.h>
#include <wx/gauge.h>
#include <wx/stattext.h>

#include <thread>

#include "common/files.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/dialogs/online_dialogs.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/firmware/package.hpp"
#include "runtime/link/status_text.hpp"

namespace stile {
namespace {

constexpr const char* folder_setting = "/Firmware/Folder";

struct Candidate {
  std::filesystem::path file;
  std::string model;
  std::string version;
};

Candidate candidate_in(const std::filesystem::path& file) {
  const FirmwarePackage package = read_firmware(read_file(file));
  return {file, package.model, package.version};
}

/// The packages for that model in the folder that was last used, the newest file first.
std::vector<Candidate> candidates_for(const std::string& model) {
  std::vector<Candidate> found;
  std::error_code unreadable;
  for (const auto& entry :
       std::filesystem::directory_iterator(file_path(wxConfigBase::Get()->Read(folder_setting, "")), unreadable)) {
    try {
      if (entry.path().extension() == ".stilefw") found.push_back(candidate_in(entry.path()));
    } catch (const Error&) {
      // Choosing it by hand says what is wrong with it.
      continue;
    }
  }
  std::erase_if(found, [&](const Candidate& each) { return each.model != model; });
  std::sort(found.begin(), found.end(), [&](const Candidate& a, const Candidate& b) {
    return last_write_time(a.file, unreadable) > last_write_time(b.file, unreadable);
  });
  return found;
}

std::optional<Candidate> choose_package(wxWindow& parent, const std::string& name, const FirmwareStatus& firmware) {
  Form form(parent, "Firmware, step 1 of 3", 560);
  form.add_text("Choose a package", true);
  form.add_text(fmt::format("{} is a {} with firmware {}.", name, firmware.model, firmware.version));
  ListWindow* list = form.add_list("packages", 130, "No package for this model is in the folder that was last used.");
  std::vector<Candidate> candidates = candidates_for(firmware.model);
  auto* browse = form.add(new wxButton(&form, wxID_ANY, wx_tr("&Browse...")));
  wxStaticText* fault = form.add_text("");
  fault->SetForegroundColour(colour(Ink::Error));
  const auto show = [&] {
    std::vector<ListRow> rows;
    for (const Candidate& each : candidates)
      rows.push_back({.text = tr("Firmware " + each.version),
                      .detail = utf8(wx_path(each.file.filename())),
                      .trailing = each.model,
                      .icon = "hardware"});
    list->set_rows(std::move(rows));
    list->select_row(0);
  };
  browse->Bind(wxEVT_BUTTON, [&](wxCommandEvent&) {
    wxFileDialog dialog(&form, wx_tr("Open firmware"), wxConfigBase::Get()->Read(folder_setting, ""), "",
                        wx_tr("Stile firmware (*.stilefw)|*.stilefw|All files|*"), wxFD_OPEN | wxFD_FILE_MUST_EXIST);
    if (dialog.ShowModal() != wxID_OK) return;
    try {
      const Candidate chosen = candidate_in(file_path(dialog.GetPath()));
      require_model({chosen.model}, firmware.model);
      wxConfigBase::Get()->Write(folder_setting, wx_path(chosen.file.parent_path()));
      std::erase_if(candidates, [&](const Candidate& each) { return each.file == chosen.file; });
      candidates.insert(candidates.begin(), chosen);
      form.set_text(*fault, "");
      show();
    } catch (const Error& error) {
      form.set_text(*fault, fmt::format("That file will not do: {}.", error.what()));
    }
  });
  show();
  const auto accept = [&] {
    if (!list->selected_row()) fail("choose a package first");
  };
  return form.run("&Next", accept) ? std::optional(candidates[*list->selected_row()]) : std::nullopt;
}

/// Closing it before the package has all been sent gives the update up.
void install(wxWindow& parent, const Target& target, const std::string& package) {
  Form form(parent, "Firmware, step 3 of 3", 560);
  ListWindow* steps = form.add_list("firmware", 84);
  auto* gauge = form.add(new wxGauge(&form, wxID_ANY, 100));
  wxStaticText* outcome = form.add_text("Closing this before the package has been sent cancels the update.");
  const auto reach = [&](int step, const std::string& ending = "", bool failed = false) {
    form.CallAfter([=, &form] {
      std::vector<ListRow> rows;
      for (const char* text : {"Send the package", "Restart, and watch the new firmware's health", "Finished"}) {
        const int index = static_cast<int>(rows.size());
        const bool done = index < step || (index == step && !ending.empty() && !failed),
                   broke = index == step && failed;
        rows.push_back({.text = tr(done && index == 2 ? "Installed" : text),
                        .icon = done    ? "passed"
                                : broke ? "error"
                                        : "collapsed",
                        .icon_ink = done    ? Ink::Power
                                    : broke ? Ink::Error
                                            : Ink::Faint,
                        .strong = index == step});
      }
      steps->set_rows(std::move(rows));
      if (step > 0 || failed)
        form.set_text(*outcome,
                      ending.empty() ? "The controller has taken the package, and goes on by itself." : ending);
      if (!ending.empty()) gauge->SetValue(failed ? 0 : 100);
    });
  };
  const std::jthread sender([&, route = parse_route(target.known.address),
                             credentials = target.credentials()](const std::stop_token& stop) {
    const auto advance = [&](int percent) {
      if (stop.stop_requested()) fail("it was cancelled");
      form.CallAfter([=] { percent < 0 ? gauge->Pulse() : gauge->SetValue(percent); });
    };
    int step = 0;
    try {
      reach(step);
      RemoteController(route, credentials, stop).send_firmware(package, [&](double sent) {
        advance(static_cast<int>(100 * sent));
      });
      reach(++step);
      const ControllerStatus status = await_firmware(route, credentials, [&] { advance(-1); });
      const std::string& failure = status.firmware.failure;
      reach(failure.empty() ? 2 : 1, firmware_outcome(status), !failure.empty());
    } catch (const std::exception& error) {
      reach(step, fmt::format("{}: {}.", step == 0 ? "Nothing was changed" : "The outcome is not known", error.what()),
            true);
    }
  });
  form.run("");
}

}  // namespace

void run_firmware_wizard(wxWindow& parent, const Target& target) {
  const ControllerStatus status = *target.status;
  const std::optional<Candidate> chosen = choose_package(parent, target.known.name, status.firmware);
  if (!chosen) return;
  Form form(parent, "Firmware, step 2 of 3", 560);
  form.add_text(
      fmt::format("Replace firmware {} with {} in {}?", status.firmware.version, chosen->version, target.known.name),
      true);
  if (status.mode != Mode::Idle)
    form.add_text(fmt::format("The machine will stop with its outputs safe, and then start again by itself in {}. Stop "
                              "it first if that could do harm.",
                              name_of(status.mode)))
        ->SetForegroundColour(colour(Ink::Warning));
  form.add_text(
      "The program, the users and the retained data are kept. If the new firmware does not come up healthy, the "
      "controller goes back to the old.");
  if (form.run("&Install", {}, true)) install(parent, target, read_file(chosen->file));
}

}  // namespace stile
