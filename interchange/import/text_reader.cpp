// A whole project as IEC 61131-3 text: types, functions, blocks, programs and configurations.
#include <algorithm>

#include "common/text.hpp"
#include "compiler/chart/condition.hpp"
#include "compiler/il/il_parser.hpp"
#include "compiler/problem.hpp"
#include "compiler/st/declaration_parser.hpp"
#include "interchange/import/chart_code.hpp"
#include "interchange/import/readers.hpp"
#include "interchange/import/schedule.hpp"
#include "interchange/rewriter.hpp"
#include "project/chart_graph.hpp"

namespace stile {
namespace {

/// The words of these parts are not reserved in ST, so they are compared by their text.
class Words {
 public:
  explicit Words(std::string_view text) : code_(text), end_(text.data() + text.size()), last_(text.substr(0, 0)) {
    code_.next();
  }

  bool at_end() const { return code_.ahead(0).kind == Token::Kind::End; }
  std::string_view peek(int distance = 0) const { return code_.ahead(distance).text; }
  bool at(std::string_view word) const { return same_name(peek(), word); }
  std::string_view take() {
    if (at_end()) return {end_, end_};
    last_ = peek();
    code_.next();
    return last_;
  }
  bool take_if(std::string_view word) { return at(word) && !take().empty(); }
  /// The comments between the last word and the next.
  std::string_view gap() const { return {last_.data() + last_.size(), at_end() ? end_ : peek().data()}; }
  /// All the text up to one of these, which is taken too.
  std::string_view until(std::initializer_list<std::string_view> ends) {
    const char* const start = last_.data() + last_.size();
    while (!at_end() && std::none_of(ends.begin(), ends.end(), [this](std::string_view word) { return at(word); }))
      take();
    was_closed = !at_end();
    return {start, take().data()};
  }

  bool was_closed = true;

 private:
  Rewriter code_;
  const char* end_;
  std::string_view last_;
};

bool is_instruction_list(std::string_view body) {
  Words words(body);
  if (words.peek(1) == ":") return true;
  return is_il_operator(words.peek()) && words.peek(1) != ":=" && words.peek(1) != "(" && words.peek(1) != "." &&
         words.peek(1) != "[";
}

std::string without_margin(std::string_view text) {
  std::vector<std::string> lines = split(text, '\n');
  std::size_t margin = SIZE_MAX;
  for (const std::string& line : lines) margin = std::min(margin, line.find_first_not_of(" \t"));
  for (std::string& line : lines) line.erase(0, std::min(margin, line.size()));
  return std::string(trim(join(lines, "\n"))) + "\n";
}

std::string comment_in(std::string_view gap) {
  std::vector<std::string> comments;
  for (Token token = take_token(gap); token.kind == Token::Kind::Comment; token = take_token(gap)) {
    if (token.text[0] != '{')
      comments.emplace_back(trim(token.text.substr(2, token.text.size() - (token.text.starts_with("//") ? 2 : 4))));
  }
  return join(comments, "\n");
}

class TextReader {
 public:
  explicit TextReader(std::string_view text) : text_(text), lines_(text) {}

  std::optional<Imported> read() {
    survey();
    for (Words words(text_); !words.at_end();) read_part(words);
    if (parts_ == 0) return std::nullopt;
    add_missing_globals();
    make_called_programs_blocks(context_, calls_);
    context_.finish_declaring();
    for (std::size_t index = 0; index < bodies_.size(); ++index) {
      context_.enter(index);
      Program& program = context_.program();
      program.is_chart() ? read_chart(bodies_[index])
                         : void(program.text = without_margin(context_.code(program.text, program.origin.line)));
    }
    context_.enter(std::nullopt);
    schedule_.apply(context_);
    return context_.finish();
  }

 private:
  int line_of(std::string_view piece) const { return static_cast<int>(lines_.narrow({}, piece).line.value_or(0)) + 1; }

  void survey() {
    for (Words words(text_); !words.at_end(); words.take()) {
      if (words.at("FUNCTION") || words.at("FUNCTION_BLOCK")) context_.declare(std::string(words.peek(1)));
      if (words.at("TYPE")) {
        for (const TextType& type : parse_types(Words(words).until({"END_TYPE"})).types)
          context_.declare(type.declared.tag.name);
      }
      if (words.at("RESOURCE") && same_name(words.peek(3), "PLC")) context_.dialect = Dialect::Beremiz;
    }
  }

  void read_part(Words& words) {
    const std::string comment = comment_in(words.gap());
    const std::string_view first = words.take();
    const std::string word = fold_case(first);
    const int line = line_of(first);
    ++parts_;
    if (word == "TYPE") {
      context_.add_type(without_margin(context_.type(words.until({"END_TYPE"}), line)) + "\n");
    } else if (word == "VAR_GLOBAL") {
      read_globals(words, line);
    } else if (word == "CONFIGURATION") {
      read_configuration(words);
    } else if (word == "PROGRAM" || word == "FUNCTION" || word == "FUNCTION_BLOCK") {
      read_program(words, word, comment, line);
    } else {
      --parts_;
      return word == ";" ? void() : keep_unknown(words, first, line);
    }
    if (!words.was_closed && word == "TYPE") --parts_;
    if (!words.was_closed) context_.missed(line, "this {} has no end, so the file may be cut short", word);
  }

  void keep_unknown(Words& words, std::string_view first, int line) {
    while (!words.at_end() && !words.at("TYPE") && !words.at("PROGRAM") && !words.at("FUNCTION") &&
           !words.at("FUNCTION_BLOCK") && !words.at("CONFIGURATION") && !words.at("VAR_GLOBAL"))
      words.take();
    context_.missed(line, "what starts with '{}' is not understood, and is kept as a comment in Not_Imported",
                    excerpt(first));
    context_.keep_aside(fmt::format("From line {}", line), {first.data(), words.gap().data()});
  }

  void read_globals(Words& words, int line) {
    const std::string block = "VAR" + context_.type(words.until({"END_VAR"}), line) + " END_VAR";
    const ParsedHeader header = parse_header(block);
    for (const SyntaxError& error : header.errors) context_.missed(line, "among these globals: {}", error.message);
    if (!header.errors.empty()) context_.keep_aside(fmt::format("Globals from line {}", line), block);
    for (TextTag declared : header.tags) {
      context_.locate(declared.tag, std::exchange(declared.tag.address, ""), line);
      context_.add_global(std::move(declared.tag), "", line);
    }
  }

  void read_program(Words& words, const std::string& word, const std::string& comment, int line) {
    Program& program =
        context_.project.programs.emplace_back(Program{.name = std::string(words.take()),
                                                       .comment = comment,
                                                       .kind = word == "PROGRAM"    ? Program::Kind::Program
                                                               : word == "FUNCTION" ? Program::Kind::Function
                                                                                    : Program::Kind::FunctionBlock,
                                                       .origin = {line}});
    context_.enter(context_.project.programs.size() - 1);
    if (words.take_if(":")) program.returns = words.take();
    if (!program.returns.empty() && (words.take_if("[") || words.take_if("(")))
      program.returns += fmt::format("[{}]", words.until({"]", ")"}));
    if (!program.returns.empty() && program.kind != Program::Kind::Function)
      context_.missed(line, "only a FUNCTION has a type, so '{}' is left out",
                      excerpt(std::exchange(program.returns, "")));
    const std::string end = "END_" + word;
    const std::string_view whole = words.until({end}), body = parse_header(whole).body;
    const std::string declarations = context_.type(whole.substr(0, body.data() - whole.data()), line);
    const Words start(body);
    const bool is_chart =
        (start.at("INITIAL_STEP") || start.at("STEP") || start.at("ACTION")) && is_name(start.peek(1));
    program.language = is_chart ? sfc_language : is_instruction_list(body) ? il_language : st_language;
    if (!is_chart) program.text = declarations + std::string(body);
    const ParsedHeader header = parse_header(declarations);
    for (const TextTag& declared : header.tags) {
      if (declared.external) externals_.emplace_back(declared.tag, line);
      if (declared.external || !is_chart) continue;
      Tag& tag = program.tags.emplace_back(declared.tag);
      context_.locate(tag, std::exchange(tag.address, ""), line);
    }
    if (is_chart && !header.errors.empty()) {
      context_.missed(line, "among its variables, which are kept in Not_Imported: {}", header.errors[0].message);
      context_.keep_aside("Variables of " + program.name, declarations);
    }
    note_calls(body, calls_);
    bodies_.push_back(body);
    context_.enter(std::nullopt);
  }

  void add_missing_globals() {
    for (const auto& [tag, line] : externals_) {
      if (context_.has_global(tag.name)) continue;
      context_.changed(line, "no global has the name of the external {}, so one has been added", excerpt(tag.name));
      context_.add_global(tag, "", line);
    }
  }

  void read_configuration(Words& words) {
    std::map<std::string, std::string> tasks;
    for (words.take(); !words.at_end() && !words.at("END_CONFIGURATION");) {
      const std::string_view word = words.take();
      const int line = line_of(word);
      if (same_name(word, "VAR_GLOBAL")) {
        read_globals(words, line);
      } else if (same_name(word, "TASK")) {
        const std::string name(words.take());
        std::map<std::string, std::string> settings;
        for (Words given(words.until({";"})); !given.at_end();) {
          const std::string setting = fold_case(given.take());
          if (given.take_if(":=")) settings[setting] = trim(given.until({",", ")"}));
        }
        tasks[fold_case(name)] =
            Schedule::add_task(context_, name, settings["INTERVAL"], settings["PRIORITY"], settings["SINGLE"], line);
      } else if (same_name(word, "PROGRAM")) {
        read_instance(words, tasks, line);
      } else if (same_name(word, "VAR_ACCESS") || same_name(word, "VAR_CONFIG")) {
        context_.missed(line, "{} is kept as a comment in Not_Imported", fold_case(word));
        context_.keep_aside(fold_case(word), words.until({"END_VAR"}));
      }
    }
    words.was_closed = words.take_if("END_CONFIGURATION");
  }

  void read_instance(Words& words, const std::map<std::string, std::string>& tasks, int line) {
    if (!words.take_if("RETAIN")) words.take_if("NON_RETAIN");
    Schedule::Instance instance{.name = std::string(words.take()), .line = line};
    if (words.take_if("WITH")) instance.task = words.take();
    if (const auto known = tasks.find(fold_case(instance.task)); known != tasks.end()) instance.task = known->second;
    words.take_if(":");
    instance.type = words.take();
    if (const std::string_view wires = trim(words.until({";"})); !wires.empty())
      context_.missed(line, "the connections {} of {} are not imported", excerpt(wires), excerpt(instance.name));
    schedule_.instances.push_back(std::move(instance));
  }

  std::string chart_code(std::string_view text, const std::string& result = "") {
    const int line = line_of(text);
    const std::string code = without_margin(context_.code(text, line));
    return is_instruction_list(code) ? il_as_st(context_, code, line, result) : code;
  }

  void read_step(Words& words, bool initial) {
    Step& step =
        context_.program().chart.steps.emplace_back(Step{.name = std::string(words.take()), .initial = initial});
    context_.reserve_name(step.name);
    words.take_if(":");
    for (Words uses(words.until({"END_STEP"})); !uses.at_end();) {
      StepAction action{.target = std::string(uses.take())};
      uses.take_if("(");
      const std::vector<std::string> parts = split(uses.until({")"}), ',');
      uses.take_if(";");
      if (!same_name(trim(parts[0]), "N")) action.qualifier = trim(parts[0]);
      if (parts.size() > 1 && fold_case(action.qualifier).find_first_of("LD") != std::string::npos)
        action.time = time_text(parts[1]);
      step.actions.push_back(std::move(action));
    }
  }

  void read_transition(Words& words) {
    Transition& transition = context_.program().chart.transitions.emplace_back();
    const auto steps = [&] {
      std::string list(words.take_if("(") ? words.until({")"}) : words.take());
      return step_list(list);
    };
    if (!words.at("FROM") && !words.at("(")) transition.name = words.take();
    if (words.take_if("(") && words.take_if("PRIORITY") && words.take_if(":="))
      transition.priority = trim(words.until({")"}));
    if (words.take_if("FROM")) transition.from = steps();
    if (words.take_if("TO")) transition.to = steps();
    words.take_if(":");
    const std::string code = chart_code(words.until({"END_TRANSITION"}), "Condition");
    transition.condition =
        bare_condition(code,
                       transition.name.empty() || code.starts_with("Condition :=") ? "Condition" : transition.name)
            .value_or(std::string(trim(code)));
  }

  void read_chart(std::string_view body) {
    std::vector<NamedAction> actions;
    for (Words words(body); !words.at_end();) {
      const std::string_view word = words.take();
      if (same_name(word, "STEP") || same_name(word, "INITIAL_STEP")) {
        read_step(words, !same_name(word, "STEP"));
      } else if (same_name(word, "TRANSITION")) {
        read_transition(words);
      } else if (same_name(word, "ACTION")) {
        const std::string name(words.take());
        words.take_if(":");
        actions.push_back({name, chart_code(words.until({"END_ACTION"})), line_of(word)});
      } else if (word != ";") {
        context_.missed(line_of(word),
                        "a chart cannot hold '{}', so the rest of it is kept as a comment in Not_Imported",
                        excerpt(word));
        context_.keep_aside("The rest of " + context_.program().name, {word.data(), body.data() + body.size()});
        context_.program().rungs.push_back({Logic(placeholder("the rest of the chart"))});
        break;
      }
    }
    attach_actions(context_, actions);
  }

  std::string_view text_;
  LineIndex lines_;
  ImportContext context_;
  Schedule schedule_;
  std::vector<std::string_view> bodies_;
  std::vector<std::pair<Tag, int>> externals_;
  std::unordered_set<std::string> calls_;
  int parts_ = 0;
};

}  // namespace

Imported read_iec_text(std::string_view text, std::string_view file) {
  std::optional<Imported> imported = TextReader(text).read();
  if (!imported)
    throw FileError(
        file, 1, Code::FileForeign,
        "this is neither PLCopen XML nor IEC 61131-3 text: it has no PROGRAM, FUNCTION, FUNCTION_BLOCK or TYPE");
  return std::move(*imported);
}

}  // namespace stile
