#include "runtime/panel/web_files.hpp"

namespace stile {

WebFiles panel_web_files() {
  return {
#include "web_files.inc"
  };
}

}  // namespace stile
