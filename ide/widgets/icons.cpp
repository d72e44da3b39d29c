#include <fmt/core.h>

#include <map>
#include <tuple>

#include "ide/widgets/look.hpp"

namespace stile {
namespace {

struct Drawing {
  std::string_view lines;
  std::string_view solid = "";
};

// SVG paths on an 18 by 18 grid.
const std::map<std::string_view, Drawing>& drawings() {
  static const std::map<std::string_view, Drawing> all = {
      {"app", {"M3 1.5v15M15 1.5v15M3 5.5h4M11 5.5h4M7 3v5M11 3v5M3 12.5h12"}},
      {"new", {"M4 2h6l4 4v10H4zM10 2v4h4M9 9v4M7 11h4"}},
      {"open", {"M2 14V4h5l1.5 2H14v2.5M2 14l2.5-5.5H16.5L14 14z"}},
      {"save", {"M3 3h9.5L15 5.5V15H3zM6 3v3.5h5V3M6 15v-5h6v5"}},
      {"undo", {"M6.5 3.5L3 7l3.5 3.5M3 7h8a3.75 3.75 0 0 1 0 7.5H8"}},
      {"redo", {"M11.5 3.5L15 7l-3.5 3.5M15 7H7a3.75 3.75 0 0 0 0 7.5h3"}},
      {"run", {"M5 3.5v11l9.5-5.5z", "M5 3.5v11l9.5-5.5z"}},
      {"stop", {"M4.5 4.5h9v9h-9z", "M4.5 4.5h9v9h-9z"}},
      {"do-io", {"M3 6h11M11.5 3l3 3-3 3M15 12H4M6.5 9l-3 3 3 3"}},
      {"release", {"M4 8.5h10V15.5H4zM6.5 8.5V5.5a2.75 2.75 0 0 1 5.4-.8M9 11v2"}},
      {"lock", {"M4 8.5h10V15.5H4zM6.25 8.5V5.5a2.75 2.75 0 0 1 5.5 0v3M9 11v2"}},
      {"breakpoint", {"M4.5 9a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0", "M4.5 9a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0"}},
      {"halt", {"M5 4h2v10H5zM11 4h2v10h-2z", "M5 4h2v10H5zM11 4h2v10h-2z"}},
      {"step-scan", {"M4.5 4v10l7-5zM14 4v10"}},
      {"scan-back", {"M13.5 4v10l-7-5zM4 4v10"}},
      {"step-over",
       {"M3 9.5a6.2 6.2 0 0 1 11.6-1.8M15 3.5V8h-4.5", "M7.3 13.5a1.7 1.7 0 1 0 3.4 0a1.7 1.7 0 1 0-3.4 0"}},
      {"step-into", {"M9 2v8M5.5 6.5L9 10l3.5-3.5", "M7.3 14.3a1.7 1.7 0 1 0 3.4 0a1.7 1.7 0 1 0-3.4 0"}},
      {"previous-change", {"M1.5 14h3V4h3M16.5 9h-7M12.5 6l-3 3 3 3"}},
      {"next-change", {"M10.5 14h3V4h3M1.5 9h7M5.5 6l3 3-3 3"}},
      {"past", {"M3.2 6.5A6.3 6.3 0 1 1 2.8 10.5M2.5 3v3.8h3.8M9 5.5V9l2.6 1.8"}},
      {"why", {"M2 9a7 7 0 1 0 14 0A7 7 0 1 0 2 9M6.8 7.2a2.2 2.2 0 1 1 3.3 1.9c-.7.4-1.1.8-1.1 1.4M9 12.8v.1"}},
      {"cause", {"M6 3v7h8M11 7l3 3-3 3"}},
      {"change", {"M10 2L4.5 10H9l-1 6 5.5-8H9z"}},
      {"Network", {"M7 2h4v4H7zM2 12h4v4H2zM12 12h4v4h-4zM9 6v3M4 12V9h10v3"}},
      {"Serial", {"M2 5.5h14l-1.5 7h-11zM5.5 8h.01M9 8h.01M12.5 8h.01M7.25 10.25h.01M10.75 10.25h.01"}},
      {"device", {"M4 2.5h10v10H4zM6.5 5.5h5M6.5 8h2M6.5 12.5v3M9 12.5v3M11.5 12.5v3"}},
      {"server", {"M3 3h12v5H3zM3 10h12v5H3zM5.5 5.5h.01M5.5 12.5h.01M9 5.5h3.5M9 12.5h3.5"}},
      {"simulator", {"M2.5 3.5h13v9h-13zM6.5 15.5h5M9 12.5v3"}},
      {"rung", {"M2.5 2v14M15.5 2v14M2.5 5h13M9 9v6M6 12h6"}},
      {"branch", {"M1 5h16M4 5v8h10V5"}},
      {"NO", {"M1 9h5M12 9h5M6 4v10M12 4v10"}},
      {"NC", {"M1 9h4M13 9h4M5 4v10M13 4v10M7.5 13l3-8"}},
      {"RISE", {"M1 9h3M14 9h3M4 4v10M14 4v10M9 13V5.5M7 7.5l2-2 2 2"}},
      {"FALL", {"M1 9h3M14 9h3M4 4v10M14 4v10M9 5v7.5M7 10.5l2 2 2-2"}},
      {"OUT", {"M1 9h3.5M13.5 9H17M7 4C3.7 6.5 3.7 11.5 7 14M11 4c3.3 2.5 3.3 7.5 0 10"}},
      {"OUT_NOT", {"M5 4C1.7 6.5 1.7 11.5 5 14M13 4c3.3 2.5 3.3 7.5 0 10M7.5 13l3-8"}},
      {"SET", {"M5 4C1.7 6.5 1.7 11.5 5 14M13 4c3.3 2.5 3.3 7.5 0 10M11 6.5C7 4.5 5.5 8.2 9 9s2 4.5-2 2.5"}},
      {"RESET",
       {"M5 4C1.7 6.5 1.7 11.5 5 14M13 4c3.3 2.5 3.3 7.5 0 10M7.3 12V6h2a1.6 1.6 0 0 1 0 3.3h-2M9.3 9.3L11 12"}},
      {"OUT_RISE", {"M5 4C1.7 6.5 1.7 11.5 5 14M13 4c3.3 2.5 3.3 7.5 0 10M9 13V5.5M7 7.5l2-2 2 2"}},
      {"OUT_FALL", {"M5 4C1.7 6.5 1.7 11.5 5 14M13 4c3.3 2.5 3.3 7.5 0 10M9 5v7.5M7 10.5l2 2 2-2"}},
      {"Timers", {"M9 4.5a5.5 5.5 0 1 0 .01 0zM9 7v3l2 1.5M7 2h4"}},
      {"Counters", {"M7.5 3l-2 12M12.5 3l-2 12M3.5 7H15M3 11h11.5"}},
      {"Compare", {"M4.5 3.5L13.5 7.5 4.5 11.5M4.5 14.5h9"}},
      {"Maths", {"M5.5 2.5v6M2.5 5.5h6M10.5 13h5M14 4L4 14.5"}},
      {"Move", {"M2 9h9M8 5.5L11.5 9 8 12.5M15 3.5v11"}},
      {"block", {"M4.5 3.5h9v11h-9zM1.5 6.5h3M1.5 11.5h3M13.5 6.5h3"}},
      {"Latches and edges", {"M2 13h5V5h9"}},
      {"Trigonometry and powers", {"M2 9C4.5 1 6.5 1 9 9s4.5 8 7 0"}},
      {"Bits", {"M3.5 6L5.5 4.5v9M12 4.5c3.3 0 3.3 9 0 9s-3.3-9 0-9z"}},
      {"Select", {"M2 5h4l5 4h5M2 13h4"}},
      {"Convert", {"M3 6h11M11.5 3l3 3-3 3M15 12H4M6.5 9l-3 3 3 3"}},
      {"Text", {"M4 5.5V4h10v1.5M9 4v10M7 14h4"}},
      {"Date and time", {"M3 4.5h12V15H3zM3 8h12M6 2.5v3M12 2.5v3"}},
      {"Program flow", {"M4 3v6a3 3 0 0 0 3 3h7M11 9l3 3-3 3"}},
      {"hardware", {"M5 5h8v8H5zM7.5 2v3M10.5 2v3M7.5 13v3M10.5 13v3M2 7.5h3M2 10.5h3M13 7.5h3M13 10.5h3"}},
      {"types", {"M7 3C4 3 6.5 9 3.5 9 6.5 9 4 15 7 15M11 3c3 0 .5 6 3.5 6-3 0-.5 6-3.5 6"}},
      {"test", {"M6.5 2.5h5M7.5 2.5V7L3.5 15h11l-4-8V2.5M5.5 11h7"}},
      {"plant", {"M2.5 15V8l4 2.5V8l4 2.5V3h4v12z"}},
      {"instance", {"M9 5l4 4-4 4-4-4z"}},
      {"passed", {"M9 2.5a6.5 6.5 0 1 0 .01 0zM6 9.2l2.2 2.2L12 7"}},
      {"project", {"M2.5 14.5v-11H7l1.5 2h7v9z"}},
      {"tags", {"M2.5 2.5h6l7 7-6 6-7-7z", "M6 4.8a1.2 1.2 0 1 0 .01 0z"}},
      {"ladder", {"M4 2v14M14 2v14M4 5h10M4 9h10M4 13h10"}},
      {"Control loops", {"M1.5 6.5h3M4.5 3.5h7v6h-7zM11.5 6.5h5M14.5 6.5v8H3v-8"}},
      {"Signals", {"M2 2.5v13h14.5M2 13h3c1.5-6 4-8 11-8.3"}},
      {"Sensors and actuators", {"M2.5 9.5v6l13-6v6zM9 12.5v-6M5.5 6.5a3.5 3.5 0 0 1 7 0z"}},
      {"Motion", {"M1.5 15.5h15M3 15.5v-3l3.5-8h5l3.5 8v3"}},
      {"diagram", {"M1.5 2.5h5v6h-5zM11.5 9.5h5v6h-5zM6.5 5.5H9v7h2.5"}},
      {"diagram-block", {"M5 3h8v12H5zM1.5 6.5H5M1.5 11.5H5M13 9h3.5"}},
      {"diagram-value", {"M4.5 6h6a3 3 0 0 1 0 6h-6a3 3 0 0 1 0-6zM13.5 9h3"}},
      {"diagram-note", {"M3 3h12v8l-4 4H3zM15 11h-4v4M5.5 6h7M5.5 8.5h4"}},
      {"diagram-negate", {"M1.5 9h5M6.5 9a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0M16.5 3h-5v12h5"}},
      {"diagram-pins", {"M7 2h9v14H7zM2 5h5M2 9h5M4.5 11.5v5M2 14h4"}},
      {"diagram-arrange", {"M1.5 2.5h5v4h-5zM1.5 11.5h5v4h-5zM11.5 7h5v4h-5zM6.5 4.5H9v9H6.5M9 9h2.5"}},
      {"tuning", {"M1.5 14.5h2C5 14.5 5 3 7.5 3s2 6 4 6 1.5-2 5-2"}},
      {"loop", {"M3 1.5h12v15H3zM6.5 13V7M11.5 13V9.5M5 4h8"}},
      {"loop-group", {"M1.5 3h15v12h-15zM6.5 3v12M11.5 3v12M4 13V8M9 13V6M14 13v-3"}},
      {"loop-overview", {"M1.5 9h15M4 9V5M7.5 9v3M11 9V7M14.5 9v5"}},
      {"loop-detail", {"M1.5 3h15v12h-15zM6.5 3v12M4 13V7M8.5 12l2-5 2 3h2"}},
      {"chart", {"M5 1.5h8v4.5H5zM9 6v6M6.5 9h5M5 12h8v4.5H5z"}},
      {"chart-step", {"M9 1.5v7M6 4.5h6M4.5 8.5h9v7h-9z"}},
      {"chart-step-above", {"M9 16.5v-7M6 13.5h6M4.5 2.5h9v7h-9z"}},
      {"chart-selection", {"M4.5 1.5v15M4.5 5.5h9v11M2 11h5M11 11h5"}},
      {"chart-parallel", {"M9 1.5V5M1.5 5h15M1.5 7.5h15M4.5 7.5V11M13.5 7.5V11M2 11h5v5H2zM11 11h5v5h-5z"}},
      {"chart-jump", {"M12 1.5v14H4V5M9.5 9.5h5M1.8 7.5L4 4.5l2.2 3"}},
      {"chart-action", {"M1.5 5.5h15v7h-15zM6.5 5.5v7M9 9h5"}},
      {"chart-ladder", {"M2 3v12M2 9h4M6 5.5v7M10 5.5v7M10 9h6.5"}},
      {"chart-network", {"M2.5 3h13v12h-13zM5 5.5h8v7H5z"}},
      {"chart-macro", {"M3 3h12v12H3zM3 5.8h12M3 12.2h12"}},
      {"chart-enclosing", {"M3 3h12v12H3zM3 7l4-4M11 3l4 4M15 11l-4 4M7 15l-4-4"}},
      {"chart-source", {"M9 1.5v8M5.5 4h7M4.5 9.5h9v6.5h-9z", "M5.5 3h7v2h-7z"}},
      {"chart-sink", {"M9 16.5v-8M5.5 14h7M4.5 2h9v6.5h-9z", "M5.5 13h7v2h-7z"}},
      {"text", {"M4 5.5V4h10v1.5M9 4v10M7 14h4"}},
      {"code", {"M6 5L2 9l4 4M12 5l4 4-4 4M10 3.5l-2 11"}},
      {"error", {"M9 2.5a6.5 6.5 0 1 0 .01 0zM6.7 6.7l4.6 4.6M11.3 6.7l-4.6 4.6"}},
      {"warning", {"M9 2.5L16 15H2zM9 7v3.5M9 12.7v.1"}},
      {"expanded", {"M5.5 7.5L9 11l3.5-3.5"}},
      {"collapsed", {"M7.5 5.5L11 9l-3.5 3.5"}},
      {"close", {"M5.5 5.5l7 7M12.5 5.5l-7 7"}},
      {"screen", {"M2 3.5h14v11H2zM2 6.5h14M5 9.5h3v2.5H5zM11 11h2.5"}},
      {"popup", {"M2 2.5h11v9H2zM6 6.5h10v9H6zM6 9h10"}},
      {"master", {"M2 3.5h14v11H2zM2 6.5h14M2 12h14"}},
      {"faceplate", {"M9 2l3 3-3 3-3-3zM9 10l3 3-3 3-3-3zM3 7l2 2-2 2-2-2zM15 7l2 2-2 2-2-2z"}},
      {"alarm", {"M3.5 13h11L13 10.5V7a4 4 0 0 0-8 0v3.5zM7.5 15.5h3"}},
      {"numeric", {"M1.5 4.5h15v9h-15zM5 7.5l1.2-.8v4.8M9.5 7.5c1.5-1.8 4 0 2 1.8l-2 2.2h3.3"}},
      {"time", {"M9 2.5a6.5 6.5 0 1 0 .01 0zM9 5.5V9l2.5 1.5"}},
      {"password", {"M1.5 5h15v8h-15zM5.5 9v.1M9 9v.1M12.5 9v.1"}},
      {"text-table", {"M2.5 3.5h13v11h-13zM2.5 7.2h13M2.5 10.8h13M6.5 3.5v11"}},
      {"text-data", {"M1.5 5h15v8h-15zM5 7.3v3.4M7.5 10.5h3"}},
      {"switch", {"M5.5 5.5h7a3.5 3.5 0 0 1 0 7h-7a3.5 3.5 0 0 1 0-7zM12.5 7.8a1.2 1.2 0 1 0 .01 0z"}},
      {"selector", {"M1.5 5.5h15v7h-15zM6.5 5.5v7M11.5 5.5v7M9 9v.1"}},
      {"slider", {"M1.5 9H9M14 9h2.5M11.5 6.5a2.5 2.5 0 1 0 .01 0z"}},
      {"jump", {"M1.5 4.5h15v9h-15zM5.5 9h7M10.3 6.8L12.5 9l-2.2 2.2"}},
      {"button", {"M3.5 5h11q2 0 2 2v4q0 2-2 2h-11q-2 0-2-2V7q0-2 2-2zM6 9h6"}},
      {"login", {"M9 2.8a2.8 2.8 0 1 0 .01 0zM3.5 15.5c0-6 11-6 11 0"}},
      {"language", {"M9 2.5a6.5 6.5 0 1 0 .01 0zM2.5 9h13M9 2.5c-4 4-4 9 0 13 4-4 4-9 0-13"}},
      {"lamp",
       {"M9 5.5a3.5 3.5 0 1 0 .01 0zM9 1.5v1.5M9 15v1.5M1.5 9H3M15 9h1.5M3.7 3.7l1 1M14.3 3.7l-1 1M3.7 14.3l1-1M14.3 "
        "14.3l-1-1"}},
      {"bar", {"M1.5 5h15v5h-15zM4 7.5h6M1.5 12.5v1M9 12.5v1M16.5 12.5v1"}},
      {"meter", {"M3 14a7 7 0 1 1 12 0M9 10.5l3-4"}},
      {"trend", {"M2.5 2.5v13h13M5 12l3-5 3 3 4-6"}},
      {"xy-graph", {"M2.5 2.5v13h13M5 13c4 0 3-9 10-9"}},
      {"tank", {"M4 4.5c0-3 10-3 10 0v9c0 3-10 3-10 0zM4 9.5h10"}},
      {"pipe", {"M1.5 6h15M1.5 12h15M8 7.5L9.8 9 8 10.5"}},
      {"valve", {"M2 7v8l14-8v8zM9 11V4M6.5 4h5"}},
      {"pump", {"M8.5 3.5a5 5 0 1 0 .01 0zM8.5 3.5H16v3.3h-2.7M5 12.5l-1.5 3h10l-1.5-3"}},
      {"motor", {"M2 5.5h11v7H2zM13 9h3.5M4 15h7M5.5 3h4M5 8h5M5 10h5"}},
      {"line", {"M3 15L15 3"}},
      {"rectangle", {"M2.5 4.5h13v9h-13z"}},
      {"ellipse", {"M9 4c9 0 9 10 0 10S0 4 9 4z"}},
      {"image", {"M2.5 3.5h13v11h-13zM2.5 12l4-4 4 4 2-2 3 3M12 6.3v.1"}},
      {"animation", {"M2.5 3.5h13v11h-13zM7.5 6.5v5l4-2.5z"}},
      {"alarm-banner", {"M1.5 5.5h15v7h-15zM4.5 7.7v1.2M4.5 10.5v.1M7.5 9h6"}},
      {"alarm-summary", {"M3 4.5v.1M3 9v.1M3 13.5v.1M6.5 4.5h9M6.5 9h9M6.5 13.5h9"}},
      {"alarm-history", {"M3 9a6 6 0 1 0 2-4.5L3 6.3M3 3v3.3h3.3M9 6v3l2 1.5"}},
      {"recipes", {"M4 2.5h10v13H4zM6.5 6h5M6.5 9h5M6.5 12h3"}},
      {"screen-group", {"M4.5 4.5h5v5h-5zM8.5 11.5v2h5v-5h-2M1.5 4V1.5H4M14 1.5h2.5V4M16.5 14v2.5H14M4 16.5H1.5V14"}},
      {"screen-front", {"M6 6h9.5v9.5H6zM3.5 11.5h-1v-9h9v1M9 10.7h3.5"}},
      {"screen-back", {"M2.5 2.5H12V12H2.5zM14.5 6.5h1v9h-9v-1"}},
      {"screen-left", {"M2.5 2v14M5 4.5h10v3H5zM5 10.5h6v3H5z"}},
      {"screen-centre", {"M9 1.5v15M3.5 4.5h11v3h-11zM6 10.5h6v3H6z"}},
      {"screen-top", {"M2 2.5h14M4.5 5v10h3V5zM10.5 5v6h3V5z"}},
      {"screen-middle", {"M1.5 9h15M4.5 3.5v11h3v-11zM10.5 6v6h3V6z"}},
      {"screen-across", {"M2.5 2.5v13M15.5 2.5v13M7 5h4v8H7z"}},
      {"screen-down", {"M2.5 2.5h13M2.5 15.5h13M5 7h8v4H5z"}},
      {"screen-operate", {"M7 9V3.5a1.3 1.3 0 0 1 2.6 0V8l4.4 1-.8 6.5H7L3.5 11l1.2-1.2L7 11.3"}},
      {"date", {"M3 4.5h12V15H3zM3 8h12M6 2.5v3M12 2.5v3"}},
      {"find", {"M8 3a5 5 0 1 0 .01 0zM11.7 11.7L15.5 15.5"}},
      {"references", {"M2.5 4.5h5M2.5 9h5M2.5 13.5h5M10.5 4.5h5M13.5 2.5l2 2-2 2M15.5 13.5h-5M12.5 11.5l-2 2 2 2"}},
      {"map",
       {"M2.5 2.5h13v13h-13zM2.5 6.8h13M2.5 11.2h13M6.8 2.5v13M11.2 2.5v13",
        "M2.5 2.5h4.3v4.3H2.5zM6.8 6.8h4.4v4.4H6.8z"}},
      {"compare", {"M9 1.5v15M2 4h4.5v10H2zM11.5 4H16v10h-4.5z"}},
      {"print", {"M5 6.5v-4h8v4M5 12.5H2.5v-6h13v6H13M5 10h8v5.5H5z"}},
      {"zoom-in", {"M8 3a5 5 0 1 0 .01 0zM11.7 11.7L15.5 15.5M6 8h4M8 6v4"}},
      {"zoom-out", {"M8 3a5 5 0 1 0 .01 0zM11.7 11.7L15.5 15.5M6 8h4"}},
  };
  return all;
}

}  // namespace

wxBitmapBundle icon(std::string_view name, Ink ink, int size) {
  // Never destroyed, like the fonts.
  static auto& made = *new std::map<std::tuple<std::string, std::uint32_t, int>, wxBitmapBundle>();
  wxBitmapBundle& bundle = made[{std::string(name), current_theme().rgb(ink), size}];
  if (bundle.IsOk()) return bundle;
  const auto found = drawings().find(name);
  const Drawing& drawing = found != drawings().end() ? found->second : drawings().at("block");
  const std::string svg = fmt::format(
      R"(<svg viewBox="0 0 18 18" width="18" height="18"><path d="{1}" fill="{0}"/><path d="{2}" fill="none" )"
      R"(stroke="{0}" stroke-width="1.4" stroke-linecap="round" stroke-linejoin="round"/></svg>)",
      current_theme().css(ink), drawing.solid, drawing.lines);
  return bundle = wxBitmapBundle::FromSVG(svg.c_str(), {size, size});
}

}  // namespace stile
