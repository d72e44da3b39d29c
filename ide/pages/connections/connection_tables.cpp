// The pages that list devices, ports, servers and nodes.
#include "common/text.hpp"
#include "ide/pages/connections/connection_page.hpp"
#include "ide/sheet_support.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/modbus/transaction.hpp"
#include "workbench/connection_edits.hpp"

namespace stile {
namespace {

/// What the controller says of the first item that passes the test.
template <typename Status>
Sheet::Cell state_cell(const std::vector<Status>& all, const auto& is_it, const std::string& otherwise) {
  const auto found = std::find_if(all.begin(), all.end(), is_it);
  if (found == all.end()) return {otherwise, Ink::Dim};
  return {tr(describe(*found)), found->problem.empty() ? Ink::Power : Ink::Error};
}

std::string place_of(const PanelNode& server) {
  try {
    return server.get("listen").empty() ? "port " + server.get("port")
                                        : to_string(parse_endpoint(trim(server.get("listen")), modbus::usual_tcp_port));
  } catch (const Error&) {
    return "";
  }
}

}  // namespace

DevicesPage::DevicesPage(wxWindow* parent, Shell& shell) : ConnectionPage(parent, shell) {
  const auto device_state = [this](const PanelNode& device) {
    return state_cell(
        live().devices, [&](const DeviceStatus& each) { return same_name(each.name, device.get("name")); }, silence());
  };
  const auto port_state = [this](const PanelNode& port) {
    return state_cell(
        live().ports, [&](const PortStatus& each) { return parse_integer(port.get("number")) == Wide{each.number}; },
        "");
  };
  devices_ = add_sheet("Modbus devices", "device",
                       {{"name", 120},
                        {"host", 150},
                        {"port", 80},
                        {"unit", 50},
                        {"every", 80},
                        {"loss", 90},
                        {"Points", 56,
                         [](const PanelNode& device) {
                           return Sheet::Cell{std::to_string(device.children.size()), Ink::Dim};
                         }},
                        {"State", 120, device_state}},
                       3, {}, {"device-points", "delete"});
  devices_->Bind(wxEVT_GRID_CELL_LEFT_DCLICK, [this](wxGridEvent& event) {
    devices_->IsReadOnly(event.GetRow(), event.GetCol()) ? CallAfter([this] { shell_.commands.run("device-points"); })
                                                         : event.Skip();
  });
  add_sheet("Serial ports", "port",
            {{"number", 70},
             {"path", 170},
             {"baud", 80},
             {"parity", 64},
             {"bits", 72},
             {"stop", 72},
             {"framing", 70},
             {"State", 120, port_state}},
            2);
  start();
}

ServerPage::ServerPage(wxWindow* parent, Shell& shell) : ConnectionPage(parent, shell) {
  const auto state = [this](const PanelNode& server) {
    return state_cell(
        live().servers, [&](const ServerStatus& each) { return each.place == place_of(server); }, silence());
  };
  add_sheet("Servers", "server",
            {{"listen", 130},
             {"port", 80},
             {"unit", 46},
             {"allow", 130},
             {"writes", 58},
             {"areas", 86},
             {"State", 120, state}},
            2);
  const ConnectionSheet* mapped = add_sheet(
      "Mapped tags", "mapping",
      {{"value", 170},
       {"address", 100},
       {"Also written", 110, other_notation},
       {"order", 64},
       {"Value", 110, [this](const PanelNode& part) { return value_cell(shell_.workbench.live(), part.get("value")); }},
       {"comment", 100}},
      3);
  add_sheet("Read-only", "read-only", {{"value", 170}, {"last", 100}, {"comment", 100}}, 2);
  connections_.push_back(shell.workbench.collecting.connect([this, mapped](SampleRequest& request) {
    for (const PanelNode* part : IsShownOnScreen() ? mapped->visible_parts() : std::vector<const PanelNode*>())
      request.names.push_back(part->get("value"));
  }));
  start();
}

NetworkPage::NetworkPage(wxWindow* parent, Shell& shell) : ConnectionPage(parent, shell) {
  const auto network = [this] { return network_path(shell_.workbench.project()); };
  add_sheet("This controller", "network",
            {{"node", 56}, {"name", 110}, {"listen", 150}, {"broker", 170}, {"every", 86}, {"timeout", 70}}, 0);
  nodes_ = add_report("nodes", 3);
  peers_ = add_sheet("Peers", "peer", {{"node", 56}, {"address", 170}, {"comment", 100}}, 2, network);
  add_sheet("Shared ranges", "global",
            {{"node", 56}, {"from", 90}, {"count", 60}, {"to", 90}, {"loss", 76}, {"comment", 100}}, 2, network);
  published_ = add_sheet("Published tags", "publish",
                         {{"value", 170}, {"topic", 170}, {"every", 110}, {"comment", 100}}, 2, network);
  start();
}

void NetworkPage::follow_project() {
  ConnectionPage::follow_project();
  const Project& project = shell_.workbench.project();
  const bool has_broker =
      network_path(project) && !find_node(project.connections, *network_path(project))->get("broker").empty();
  set_shown(*peers_, !has_broker || !peers_->is_empty());
  set_shown(*published_, has_broker || !published_->is_empty());
}

void NetworkPage::follow_controller() {
  const NetworkStatus& network = live().network;
  std::vector<ListRow> rows{{.text = tr("Nodes"),
                             .detail = tr(network.node != 0   ? describe(network)
                                          : silence().empty() ? "Their health shows here while a controller runs."
                                                              : silence()),
                             .icon = "Network",
                             .icon_ink = network.node == 0 ? Ink::Faint
                                         : network.up      ? Ink::Power
                                                           : Ink::Error,
                             .strong = true}};
  for (const NodeStatus& node : network.nodes) {
    rows.push_back(
        {.text = tr(fmt::format("Node {}", node.node)),
         .detail = tr(describe(node)),
         .icon = "hardware",
         .icon_ink = !node.online   ? Ink::Error
                     : node.running ? Ink::Power
                                    : Ink::Accent,
         .depth = 1,
         .tip = tr("Double-click to go online to it through this controller"),
         .activate = [this, number = node.node] { shell_.commands.attempt([&] { pass_through(number); }); }});
  }
  set_report(*nodes_, std::move(rows));
}

void NetworkPage::pass_through(std::uint32_t node) {
  Controllers& controllers = shell_.workbench.controllers();
  Target& target = controllers.pass_through(controllers.current(), node);
  controllers.connect(target);
  controllers.choose(target);
}

}  // namespace stile
