#pragma once

#include <thread>

#include "ide/pages/connections/connection_page.hpp"

class wxStaticText;

namespace stile {

/// One Modbus device: its points with their values, how it is doing, and how its points are read.
class DevicePage final : public ConnectionPage {
 public:
  /// `index` is among the connections.
  DevicePage(wxWindow* parent, Shell& shell, std::uint32_t index);

  std::string title() const override { return name_; }
  bool alive() const override { return index_.has_value(); }
  std::string subject() const override { return std::to_string(index_.value_or(0)); }
  Properties properties() override;
  std::string current_variable() const override;

  std::uint32_t index() const { return *index_; }
  bool can_test() const { return points_->current() && !testing_; }
  /// Reads the selected point from this computer. Throws Error if its settings have a fault.
  void test_read();

 private:
  const PanelNode& device() const { return shell_.workbench.project().connections.children[*index_]; }
  std::string variable_of(const PanelNode& point) const { return name_ + "." + point.get("name"); }
  void follow_project() override;
  void follow_controller() override;
  void tell(const std::string& text, Ink ink);

  std::optional<std::uint32_t> index_;
  std::string name_;
  std::size_t siblings_ = 0;
  wxStaticText* finding_;
  ConnectionSheet* points_;
  ListWindow* plan_;
  DeviceStatus predicted_;
  bool testing_ = false;
  std::jthread tester_;
};

}  // namespace stile
