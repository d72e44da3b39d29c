// The part of the Project menu that is about devices, servers and the network.
#include "common/files.hpp"
#include "editors/connections/point_table.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/connections/device_page.hpp"
#include "ide/pages/editor_tabs.hpp"

namespace stile {

void MainFrame::add_device_commands() {
  Document& document = workbench_.document();
  const auto page = [this] { return dynamic_cast<DevicePage*>(tabs_->current_pane()); };
  const auto on_page = [page] { return page() != nullptr; };
  const auto chosen = [this]() -> std::optional<PanelPath> {
    const auto* list = dynamic_cast<DevicesPage*>(tabs_->current_pane());
    return list ? list->current_device() : std::nullopt;
  };
  const auto import = [this, &document, page] {
    const std::filesystem::path file = ask_file(*this, "Import points", csv_files);
    if (!file.empty())
      document.commit(import_points(document.project(), page()->index(), read_file(file), file.filename().string()));
  };
  commands_.add({"devices", "Project", 5, "De&vices and ports", "", [this] { tabs_->show_connections("device"); }});
  commands_.add({"modbus-server", "Project", 5, "&Modbus server", "", [this] { tabs_->show_connections("server"); }});
  commands_.add({"network", "Project", 5, "Net&work", "", [this] { tabs_->show_connections("network"); }});
  commands_.add({"device-points", "Project", 6, "Open the device's points", "",
                 [this, chosen] { tabs_->show_device(chosen()->front()); }, [chosen] { return chosen().has_value(); }});
  commands_.add({"test-read", "Project", 6, "Test read", "Shift+F7", [page] { page()->test_read(); },
                 [page] { return page() && page()->can_test(); }});
  commands_.add({"import-points", "Project", 6, "&Import points...", "", import, on_page});
  commands_.add({"export-points", "Project", 6, "Export points...", "",
                 [this, &document, page] {
                   save_export(page()->title() + ".csv", points_csv(document.project(), page()->index()));
                 },
                 on_page});
}

}  // namespace stile
