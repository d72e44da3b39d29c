#pragma once

#include "common/progress.hpp"
#include "project/document.hpp"
#include "reports/page_flow.hpp"

namespace stile {

// Each adds a part of a printout, and nothing if the project has none of it. The document must outlive the pages.

/// Modules, tasks and connections.
void print_hardware(PageFlow& flow, const Project& project);
void print_tags(PageFlow& flow, const Project& project);
void print_logic(PageFlow& flow, const Document& document, Progress& progress);
/// Screens, and the lists that go with them.
void print_panel(PageFlow& flow, const Project& project);
void print_scripts(PageFlow& flow, const Project& project);
void print_cross_reference(PageFlow& flow, const Document& document);

}  // namespace stile
