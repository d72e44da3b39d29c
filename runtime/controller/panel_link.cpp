#include "runtime/controller/panel_link.hpp"

#include "runtime/link/messages.hpp"

namespace stile {
namespace {

class BrowserSession final : public Correspondent {
 public:
  BrowserSession(PanelService& panels, const Identity& identity, std::function<void()> wake)
      : session_(panels, std::make_unique<Identity>(identity), std::move(wake)) {}

  bool admitted() const override { return true; }
  std::size_t message_limit() const override { return 16 << 10; }

  std::string answer(std::string_view message) override {
    try {
      session_.take(panel_events(parse_message(message)));
      return "";
    } catch (const std::exception& error) {
      return message_text({{"error", "the message is malformed: " + std::string(error.what()).substr(0, 200)}});
    }
  }

  std::string news() override { return session_.frame(); }

 private:
  PanelSession session_;
};

}  // namespace

std::unique_ptr<Correspondent> make_browser_session(PanelService& panels, const Identity& identity,
                                                    std::function<void()> wake) {
  return std::make_unique<BrowserSession>(panels, identity, std::move(wake));
}

}  // namespace stile
