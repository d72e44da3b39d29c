#pragma once

#include <wx/panel.h>
#include <wx/sizer.h>

#include "ide/pages/connections/connection_sheet.hpp"
#include "ide/pages/page.hpp"
#include "ide/widgets/list_window.hpp"

namespace stile {

/// What the pages for connections share: a column of tables, each under a heading, and live figures while they show.
class ConnectionPage : public wxPanel, public Page {
 public:
  void show(const Place& place) override;
  void SetFocus() override { active_->SetFocus(); }
  void finish_editing() override;
  Properties properties() override;
  std::string help_topic() const override { return "connection " + active_->kind(); }
  bool can_delete() const override { return active_->current().has_value(); }
  void delete_selection() override { active_->delete_chosen(); }

 protected:
  ConnectionPage(wxWindow* parent, Shell& shell);

  /// With no `parent`, its parts lie at the top. With no share of the height, it shows one row.
  ConnectionSheet* add_sheet(const std::string& heading, const std::string& kind,
                             std::vector<ConnectionSheet::Field> fields, int share, ConnectionSheet::Parent parent = {},
                             const std::vector<std::string_view>& menu = {"delete"});
  /// For lines that come and go with what the controller says.
  ListWindow* add_report(const wxString& name, int share);
  void set_report(ListWindow& report, std::vector<ListRow> rows);
  /// With its heading.
  void set_shown(ConnectionSheet& sheet, bool shown);
  /// To be called at the end of the constructor.
  void start();

  virtual void follow_project();
  virtual void follow_controller() {}
  /// Empty while there is no link.
  const ConnectionStatus& live() const;
  /// Why there is no word of a connection.
  std::string silence() const;

  Shell& shell_;
  wxBoxSizer* column_;
  std::vector<Connection> connections_;

 private:
  std::map<ConnectionSheet*, wxWindow*> headings_;
  ConnectionSheet* active_ = nullptr;
  std::string reported_;
};

/// The Modbus devices and the serial ports.
class DevicesPage final : public ConnectionPage {
 public:
  DevicesPage(wxWindow* parent, Shell& shell);
  std::string title() const override { return tr("Devices and ports"); }
  std::optional<PanelPath> current_device() const { return devices_->current(); }

 private:
  ConnectionSheet* devices_;
};

class ServerPage final : public ConnectionPage {
 public:
  ServerPage(wxWindow* parent, Shell& shell);
  std::string title() const override { return tr("Modbus server"); }
};

class NetworkPage final : public ConnectionPage {
 public:
  NetworkPage(wxWindow* parent, Shell& shell);
  std::string title() const override { return tr("Network"); }

 private:
  void follow_project() override;
  void follow_controller() override;
  void pass_through(std::uint32_t node);

  ListWindow* nodes_;
  ConnectionSheet* peers_;
  ConnectionSheet* published_;
};

/// An address in the notation that it was not written in.
Sheet::Cell other_notation(const PanelNode& part);

}  // namespace stile
