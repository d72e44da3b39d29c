#include "ide/dialogs/move_dialog.hpp"

#include <wx/panel.h>
#include <wx/sizer.h>
#include <wx/stattext.h>
#include <wx/textctrl.h>

#include "ide/dialogs/form.hpp"
#include "ide/widgets/look.hpp"
#include "ide/widgets/scene_window.hpp"

namespace stile {
namespace {

class ProfileWindow final : public SceneWindow {
 public:
  ProfileWindow(wxWindow* parent, const MoveTexts& typed) : SceneWindow(parent, "profile"), typed_(typed) {
    SetMinSize(FromDIP(wxSize(640, 300)));
  }

  bool AcceptsFocus() const override { return false; }

 private:
  Scene compose() override { return move_scene(typed_, scene_size(), screen_metrics()); }

  const MoveTexts& typed_;
};

}  // namespace

std::optional<MoveSettings> ask_move(wxWindow& parent, const MoveTexts& first, const std::string& verb) {
  MoveTexts typed = first;
  Form form(parent, "Stepper calculator", 660);
  auto* fields = form.add(new wxPanel(&form));
  auto* profile = form.add(new ProfileWindow(&form, typed), 1);
  auto* grid = new wxFlexGridSizer(4, form.FromDIP(wxSize(10, 6)));
  for (std::size_t index = 0; index < move_fields.size(); ++index) {
    grid->Add(new wxStaticText(fields, wxID_ANY, wx_tr(move_fields[index].label)), wxSizerFlags().CentreVertical());
    auto* box = new wxTextCtrl(fields, wxID_ANY, wx_text(typed[index]));
    box->Bind(wxEVT_TEXT, [&text = typed[index], box, profile](wxCommandEvent&) {
      text = typed_in(box);
      profile->Refresh();
    });
    grid->Add(box, wxSizerFlags().Expand());
    if (index == 0) form.CallAfter([box] { box->SetFocus(); });
  }
  for (const int column : {1, 3}) grid->AddGrowableCol(column);
  fields->SetSizer(grid);
  return form.run(verb, [&] { read_move(typed); }) ? std::optional(read_move(typed)) : std::nullopt;
}

}  // namespace stile
