#pragma once

#include <wx/aui/auibook.h>
#include <wx/aui/framemanager.h>

namespace stile {

/// Replaces the bevels and gradients of wxAUI with the workbench's flat look.
void flatten(wxAuiManager& docks);
void flatten(wxAuiNotebook& tabs);

}  // namespace stile
