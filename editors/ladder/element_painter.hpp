#pragma once

#include "drawing/scene.hpp"
#include "editors/ladder/element_face.hpp"
#include "editors/ladder/rung_live.hpp"

namespace stile {

/// The inks of one rung, which fade when it is disabled and lose their colour when its values are stale.
struct RungInks {
  bool disabled = false;
  bool stale = false;

  Ink operator()(Ink usual) const { return disabled ? Ink::Faint : usual; }
  Stroke wire(bool powered) const {
    if (!powered) return {(*this)(Ink::Line), 1};
    return {stale ? Ink::Faint : Ink::Power, 3};
  }
  Ink wash() const { return stale ? Ink::Rule : Ink::PowerWash; }
};

/// Draws with the scene's origin where the wire enters. `live` is null when offline.
void paint_element(Scene& scene, const ElementFace& face, const ElementLive* live, bool powered_in,
                   const RungInks& inks);

}  // namespace stile
