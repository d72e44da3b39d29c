#include "ide/dialogs/online_dialogs.hpp"

#include <wx/button.h>
#include <wx/checkbox.h>
#include <wx/choice.h>
#include <wx/panel.h>
#include <wx/stattext.h>
#include <wx/weakref.h>

#include "common/text.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

bool trust_certificate(wxWindow& parent, const Target& target) {
  const bool changed = !target.known.certificate.empty();
  const std::string& shown = target.outage->certificate;
  Form form(parent, "Certificate", 520);
  form.add_text(changed ? "The certificate of " + target.known.name + " has changed"
                        : "This is the first link to " + target.known.name,
                true);
  form.add_text(
      std::string(changed ? "Either the controller was replaced, or something else is answering in its place. " : "") +
      "Compare this fingerprint with the one that the controller prints when it starts. Stile will then accept no "
      "other.");
  form.add_text(shown.substr(0, 32) + "\n" + shown.substr(32))->SetFont(screen_font(Font::Code));
  return form.run("&Trust", {}, changed);
}

std::optional<UserChange> ask_user(wxWindow& parent, const std::optional<User>& existing, bool is_first) {
  Form form(parent, existing ? "Change " + existing->name : "Add a user");
  const wxTextCtrl* name = existing ? nullptr : form.add_field("Name");
  const wxTextCtrl* password =
      form.add_field(existing ? "New password, or nothing to keep it" : "Password", "", wxTE_PASSWORD);
  const wxTextCtrl* again = form.add_field("Password again", "", wxTE_PASSWORD);
  auto* role = form.add(new wxChoice(&form, wxID_ANY));
  for (const char* each :
       {"Viewer: watches", "Operator: also writes values", "Engineer: also forces, downloads and starts",
        "Administrator: also users, backups and firmware"})
    role->Append(wx_tr(each));
  role->SetSelection(static_cast<int>(existing   ? existing->role
                                      : is_first ? UserRole::Administrator
                                                 : UserRole::Viewer));
  UserChange change;
  const auto accept = [&] {
    if (password->GetValue() != again->GetValue()) fail("the two passwords differ");
    change = {existing ? existing->name : typed_in(name), static_cast<UserRole>(role->GetSelection())};
    if (!existing || !password->IsEmpty()) change.password = utf8(password->GetValue());
  };
  return form.run("&Save", accept) ? std::optional(change) : std::nullopt;
}

class UsersForm final : public Form {
 public:
  UsersForm(wxWindow& parent, Workbench& workbench)
      : Form(parent, "Users of " + workbench.target().known.name),
        workbench_(workbench),
        list_(add_list("users", 180,
                       "There are no users. Anyone on the controller's own computer may do anything, and nobody else "
                       "can connect.")) {
    auto* row = add(new wxPanel(this));
    row->SetSizer(new wxBoxSizer(wxHORIZONTAL));
    const auto button = [&](const char* label, bool needs_user, const std::function<void()>& action) {
      auto* made = new wxButton(row, wxID_ANY, wx_tr(label));
      made->Bind(wxEVT_BUTTON, [action](wxCommandEvent&) { action(); });
      made->Bind(wxEVT_UPDATE_UI, [this, needs_user](wxUpdateUIEvent& event) {
        event.Enable(workbench_.connected() && (!needs_user || list_->selected_row()));
      });
      row->GetSizer()->Add(made, wxSizerFlags().Border(wxRIGHT, FromDIP(6)));
    };
    button("&Add...", false, [this] { edit(std::nullopt); });
    button("C&hange...", true, [this] { edit(users_[*list_->selected_row()]); });
    button("&Remove", true, [this] {
      carry_out([name = users_[*list_->selected_row()].name](RemoteController& link) { link.remove_user(name); });
    });
    refusal_ = add_text("");
    refusal_->SetForegroundColour(colour(Ink::Error));
    connection_ = workbench.noticed.connect([this](Workbench::Tone tone, const std::string& text) {
      if (tone == Workbench::Tone::Trouble) set_text(*refusal_, text);
    });
    carry_out([](RemoteController&) {});
  }

 private:
  void edit(const std::optional<User>& user) {
    if (const std::optional<UserChange> change = ask_user(*this, user, users_.empty()))
      carry_out([change](RemoteController& link) { link.change_user(*change); });
  }

  void carry_out(const ControllerSession::Request& request) {
    set_text(*refusal_, workbench_.connected() ? "" : "The link is down.");
    if (!workbench_.connected()) return;
    workbench_.ask([this, request, open = std::weak_ptr(connection_)](RemoteController& link) {
      request(link);
      return [this, open, users = link.users()] {
        if (!open.expired()) show_users(users);
      };
    });
  }

  void show_users(std::vector<User> users) {
    users_ = std::move(users);
    std::vector<ListRow> rows;
    for (const User& user : users_)
      rows.push_back(
          {.text = user.name, .trailing = std::string(name_of(user.role)), .activate = [this, user] { edit(user); }});
    list_->set_rows(std::move(rows));
  }

  Workbench& workbench_;
  ListWindow* list_;
  wxStaticText* refusal_ = nullptr;
  std::vector<User> users_;
  Connection connection_;
};

}  // namespace

void add_controller(wxWindow& parent, Controllers& controllers) {
  Form form(parent, "Add a controller");
  const wxTextCtrl* address = form.add_field("Address, as HOST or HOST:PORT; add /NODE to pass through it");
  const wxTextCtrl* name = form.add_field("Name, such as Line 2 packer");
  form.run("C&onnect", [&] {
    Target& target = controllers.remember({typed_in(name), typed_in(address)});
    controllers.connect(target);
    controllers.choose(target);
  });
}

void add_hardware(wxWindow& parent, Workbench& workbench) {
  Form form(parent, "Add another maker's controller", 500);
  form.add_text(
      "Ladder, watch window and screens go live over Modbus, and values can be written. Power flow is inferred from "
      "the values, and forcing is not available.");
  const wxTextCtrl* address =
      form.add_field("Modbus address, as 10.0.0.5:502 unit 1, or /dev/ttyUSB0 19200 8E1 rtu unit 1");
  form.add_text("Model");
  auto* model = form.add(new wxChoice(&form, wxID_ANY));
  const std::vector<std::string> models = hardware_catalogue().modbus_models();
  for (const std::string& each : models) {
    model->Append(wx_text(each));
    if (&each == models.data() || same_name(each, workbench.project().settings.target))
      model->SetSelection(static_cast<int>(model->GetCount()) - 1);
  }
  const wxTextCtrl* name = form.add_field("Name, such as Old filler");
  form.run("C&onnect", [&] {
    if (models.empty()) fail("no Modbus maps are installed");
    Controllers& controllers = workbench.controllers();
    Target& target = controllers.remember(
        {.name = typed_in(name), .address = typed_in(address), .model = models[model->GetSelection()]});
    controllers.connect(target);
    controllers.choose(target);
  });
}

void answer_controller(wxWindow& parent, Controllers& controllers, Target& target) {
  KnownController known = target.known;
  if (target.outage->kind == Outage::Kind::Certificate) {
    if (!trust_certificate(parent, target)) return;
    known.certificate = target.outage->certificate;
    // It may be another machine, which must not be sent the password unasked.
    target.password.clear();
  } else {
    Form form(parent, "Log in");
    form.add_text(known.name + ": " + target.outage->cause + ".");
    const wxTextCtrl* user = form.add_field("User", known.user);
    wxTextCtrl* password = form.add_field("Password", "", wxTE_PASSWORD);
    if (!known.user.empty()) form.CallAfter([password] { password->SetFocus(); });
    if (!form.run("&Log in")) return;
    known.user = typed_in(user);
    target.password = utf8(password->GetValue());
  }
  controllers.connect(controllers.remember(known));
}

void decide_download(wxWindow& parent, const DownloadPlan& plan, bool is_simulator, bool propose_run) {
  const bool online = plan.how != Loading::Stop, running = plan.status.mode != Mode::Idle;
  Form form(parent, online ? "Online change" : "Download", 620);
  form.add_text(
      online ? "Change the program in " + plan.controller + " while it runs?" : "Download to " + plan.controller + "?",
      true);
  form.add_text(online    ? "The new program takes over between two scans. Tags, timers, counters and edges keep their "
                            "state, except as listed. Revert takes it back."
                : running ? "This stops the machine and puts its outputs in their safe state. Only retained data is "
                            "kept, except as listed."
                          : "Retained data is kept, except as listed.");
  if (!plan.status.fingerprint.empty()) form.add_text("It now has the project " + plan.status.project + ".");
  std::vector<ListRow> rows;
  for (const std::string& note : plan.notes) {
    const bool harmless = note.ends_with("starts from its initial value") || note.starts_with("and ");
    rows.push_back(
        {.text = tr(note), .icon = harmless ? "tags" : "warning", .icon_ink = harmless ? Ink::Dim : Ink::Warning});
  }
  form.add_list("notes", 170, online ? "Nothing will be reset." : "No retained data will be lost.")
      ->set_rows(std::move(rows));
  auto* start = form.add(new wxCheckBox(&form, wxID_ANY, wx_tr("&Start it afterwards")));
  start->SetValue(propose_run);
  start->Show(!online);
  form.run(
      online ? "C&hange" : "&Download", [&] { plan.carry_out(!online && start->GetValue()); }, !is_simulator);
}

void manage_users(wxWindow& parent, Workbench& workbench) { UsersForm(parent, workbench).run(""); }

}  // namespace stile
