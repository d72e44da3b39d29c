#include <algorithm>

#include "common/xml_text.hpp"
#include "scripting/test_runner.hpp"

namespace stile {

std::string junit_xml(const TestReport& report, const Project& project) {
  const auto failed = static_cast<std::size_t>(
      std::count_if(report.results.begin(), report.results.end(),
                    [](const TestResult& result) { return result.outcome == TestResult::Outcome::Failed; }));
  const auto quoted = [](const std::string& text) { return escape_xml_attribute(without_control_characters(text)); };
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" "
      "errors=\"{}\">\n"
      "    <properties>\n      <property name=\"rungs\" value=\"{}\"/>\n      <property name=\"rungs-reached\" "
      "value=\"{}\"/>\n    </properties>\n",
      quoted(project.settings.name), report.results.size(), failed, report.failures() - failed, report.rung_count,
      report.rung_count - report.unreached.size());
  for (const TestResult& result : report.results) {
    xml += fmt::format("    <testcase classname=\"{}\" name=\"{}\" time=\"{:.3f}\">\n", quoted(result.script),
                       quoted(result.name), result.seconds);
    if (!result.passed()) {
      xml += fmt::format("      <{0} message=\"{1}\">{2}</{0}>\n",
                         result.outcome == TestResult::Outcome::Failed ? "failure" : "error", quoted(result.message),
                         quoted(describe(result.place, project)));
    }
    if (!result.output.empty())
      xml += "      <system-out>" + escape_xml_text(without_control_characters(result.output)) + "</system-out>\n";
    xml += "    </testcase>\n";
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace stile
