#include <nlohmann/json.hpp>

#include "runtime/engine/machine.hpp"
#include "runtime/panel/service.hpp"
#include "tests/fuzz/checks.hpp"

namespace stile::fuzz {
namespace {

/// A machine that takes no notice of what the panel does.
class DeafHost final : public PanelHost {
 public:
  explicit DeafHost(const std::shared_ptr<const Image>& image)
      : image_(image), machine_(image, EngineKind::Reference) {}

  void write(const std::vector<Assignment>& /*values*/) override {}
  Sample sample(const SampleRequest& request) override {
    return {.status = {.mode = Mode::Run}, .readings = std::vector<Reading>(request.names.size())};
  }
  PanelCapture capture(const Image* known, Memory* mirror) override {
    if (known == image_.get()) copy_for_panel(*known, machine_.memory(), *mirror);
    return {image_, Mode::Run};
  }
  void set_clock(Duration /*calendar*/) override {}
  void audit(LogEntry /*entry*/) override {}
  void set_diagnostic(const std::string& /*topic*/, std::string /*text*/) override {}

 private:
  std::shared_ptr<const Image> image_;
  Machine machine_;
};

class EngineerLogin final : public Login {
 public:
  std::optional<User> identify() override { return User{"anna", UserRole::Engineer}; }
  void log_in(const std::string& /*name*/, const std::string& /*password*/) override {}
  void log_out() override {}
  const std::string& address() const override { return address_; }

 private:
  std::string address_;
};

}  // namespace

void check_panel(const std::shared_ptr<const Image>& image) {
  if (image->panel.pages.empty() && image->panel.items.empty()) return;
  DeafHost host(image);
  const StateFolder nowhere("");
  std::int64_t now = 0;
  const auto later = [&] {
    now += 100;
    return Moment{now, virtual_epoch / millisecond + now};
  };
  PanelService service(host, nowhere, later());
  service.tick(later());
  PanelSession session(service, std::make_unique<EngineerLogin>());
  const auto send = [&](const std::vector<PanelEvent>& events) {
    session.take(events);
    service.tick(later());
    const std::string frame = session.frame();
    require(frame.empty() || nlohmann::json::accept(frame), "a frame is JSON", frame);
  };
  for (const PanelPage& page : image->panel.pages) {
    if (page.head.kind != "screen") continue;
    send({{.kind = PanelEvent::Kind::Show, .key = std::string(page.head.get("name"))}});
    send({{.kind = PanelEvent::Kind::KeyDown, .key = "ArrowDown"},
          {.kind = PanelEvent::Kind::KeyDown, .key = "Enter"},
          {}});
  }
}

}  // namespace stile::fuzz
