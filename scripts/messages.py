#!/usr/bin/python3
"""Prints a gettext template of every sentence and label in the source that the IDE can show.

Messages are translated after they have been put together, so nothing in the source marks them. A text that is built by
`+`, `?:` or a format becomes one message for each way that it can come out, with `{}` for what varies.
"""

import itertools
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Union

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = "ide workbench editors search reports project compiler interchange scripting common drawing runtime".split()
# Code, file contents, and what only a terminal or an operator's panel shows.
SKIPPED = re.compile(r"/main\.cpp|icons\.cpp|text_styles|svg\.cpp|junit|alphabets|screen_report|/xml_out|web_files|/fast/"
                     r"|panel/(chrome|console|history|write_guard|navigation|outliner|page_view)|launcher|desktop_theme|summaries")
# These look something up by its text, or keep it in a file.
NOT_SHOWN = set("get find rfind find_pin find_block starts_with ends_with same_name is Attribute FirstChildElement "
                "FindMenu set child children attribute execute prepare Statement static_assert out_of_range logic_error "
                "add_icon icon Bind getenv contains open add_attribute".split())
FORMATTING = {"format": 0, "fail": 0, "report": 1}
WRAPPING = {"string", "string_view", "wxString", "wx_text"}
MARKING = {"tr", "wx_tr"}
TOKEN = re.compile(r"""//[^\n]*|/\*.*?\*/|^\#[^\n]*|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\])*"|\d[\w'.]*|'(?:\\.|[^'\\])+'|\w+"""
                   r"""|::|->|\+\+|[=!<>+]=|&&|\|\||<<|\S""", re.S | re.M)
SEPARATORS = {",", ";", "=", "+=", "return", "throw", "&&", "||", "<<", "else"}
CODE = re.compile(r"\b(SELECT|INSERT|CREATE|DELETE FROM|UPDATE|PRAGMA|END_\w+;?\n|VAR_INPUT\n)\b|^--|://|xmlns|cmap|bfrange|\bend\)")
DATA = {"translations/words.txt": r"^([^#\n].*)",
        "templates/*.stile": r'^<project .*name="(.*?)".*comment="(.*?)"',
        "target_profiles/io-modules.json": r'"title": "(.*?)"'}
MOST_WAYS = 12


@dataclass
class Group:
    opener: str
    items: list["Item"] = field(default_factory=list)


Item = Union[str, Group]


@dataclass(frozen=True)
class Phrase:
    text: str
    holes: tuple[str, ...] = ()

    def __add__(self, other: "Phrase") -> "Phrase":
        return Phrase(self.text + other.text, self.holes + other.holes)


@dataclass
class Message:
    files: list[str]
    holes: tuple[str, ...]
    plural: str = ""


def tree_of(source: str) -> Group:
    stack = [Group("")]
    for match in TOKEN.finditer(source):
        token, items = match[0], stack[-1].items
        if token.startswith(("//", "/*", "#", 'R"')):
            continue
        if token in "([{":
            stack.append(Group(token))
            items.append(stack[-1])
        elif token in ")]}":
            stack.pop()
        elif is_literal(token) and items and isinstance(items[-1], str) and is_literal(items[-1]):
            items[-1] = items[-1][:-1] + token[1:]
        else:
            items.append(token)
    return stack[0]


def is_literal(item: Item) -> bool:
    return isinstance(item, str) and item.startswith('"')


def unescaped(literal: str) -> str:
    def meaning(match: re.Match[str]) -> str:
        return chr(int(match[1][1:], 16)) if len(match[1]) > 1 else {"n": "\n", "t": "\t", "r": "\r"}.get(match[1], match[1])
    return re.sub(r"\\(u\w{4}|x\w\w|.)", meaning, literal[1:-1])


def spelled(items: list[Item]) -> str:
    closers = {"(": ")", "[": "]", "{": "}"}
    return "".join(each if isinstance(each, str) else each.opener + spelled(each.items) + closers[each.opener]
                   for each in items)


def split(items: list[Item], separators: set[str]) -> list[list[Item]]:
    pieces: list[list[Item]] = [[]]
    for item in items:
        if isinstance(item, str) and item in separators:
            pieces.append([])
        else:
            pieces[-1].append(item)
    return pieces


def outcomes(items: list[Item]) -> list[list[Item]]:
    """What a chain of `?:` can give."""
    pieces = split(items, {":"}) if "?" in items else [items]
    return [split(piece, {"?"})[-1] for piece in pieces]


def joined(parts: list[list[Phrase]]) -> list[Phrase]:
    ways = itertools.islice(itertools.product(*parts), MOST_WAYS)
    return [sum(way, Phrase("")) for way in ways]


def formatted(arguments: list[list[Item]]) -> list[Phrase]:
    pieces = re.split(r"(?<!\{)\{(\d*)(?::[^{}]*)?\}", unescaped(str(arguments[0][0])))
    parts: list[list[Phrase]] = []
    for index, piece in enumerate(pieces):
        if index % 2 == 0:
            parts.append([Phrase(piece.replace("{{", "{").replace("}}", "}"))])
            continue
        number = 1 + (int(piece) if piece else index // 2)
        parts.append(phrases(arguments[number]) if number < len(arguments) else [Phrase("{}", ("",))])
    return joined(parts)


def call_of(items: list[Item]) -> tuple[str, list[list[Item]]]:
    if len(items) > 1 and isinstance(items[-1], Group) and isinstance(items[-2], str):
        return items[-2], split(items[-1].items, {","})
    return "", []


def is_format(name: str, arguments: list[list[Item]]) -> bool:
    at = FORMATTING.get(name, len(arguments))
    return at < len(arguments) and len(arguments[at]) == 1 and is_literal(arguments[at][0])


def operand(items: list[Item]) -> list[Phrase]:
    name, arguments = call_of(items)
    if len(items) == 1 and is_literal(items[0]):
        return [Phrase(unescaped(str(items[0])))]
    if len(items) == 1 and isinstance(items[0], Group) and items[0].opener == "(":
        return phrases(items[0].items)
    if name in WRAPPING and len(arguments) == 1:
        return phrases(arguments[0])
    if name == "format" and is_format(name, arguments):
        return formatted(arguments)
    return [Phrase("{}", (spelled(items)[:48],))]


def phrases(items: list[Item]) -> list[Phrase]:
    found = [phrase for outcome in outcomes(items)
             for phrase in joined([operand(part) for part in split(outcome, {"+"})])]
    # A sum of numbers is one hole.
    return found if any(phrase.text.replace("{}", "") for phrase in found) else [Phrase("{}", (spelled(items)[:48],))]


def is_prose(text: str) -> bool:
    words = text.replace("{}", " ").replace("&", "")
    has_capital_word = re.fullmatch(r"\s*[A-Z][a-z-]+[.?:]*\s*", words) is not None and "{}" not in text.strip("{} ")
    return not CODE.search(text) and (has_capital_word or (" " in text.strip() and re.search(r"\b[A-Za-z][a-z]+\b", words) is not None))


def messages_in(group: Group, caller: str = "") -> Iterator[tuple[Phrase, str]]:
    arguments = split(group.items, {","})
    if caller == "count_of" and len(arguments) == 2:
        yield from ((Phrase("{} " + noun.text), "{} " + noun.text + "s") for noun in phrases(arguments[1]) if not noun.holes)
        return
    if is_format(caller, arguments):
        found = [] if caller == "format" else formatted(arguments[FORMATTING[caller]:])
    elif caller in WRAPPING or caller in NOT_SHOWN or (group.opener == "(" and not caller):
        found = []
    else:
        found = [phrase for piece in split(group.items, SEPARATORS) if "?" in piece or not {"==", "!="} & set(map(str, piece))
                 for phrase in phrases(piece)]
    yield from ((phrase, "") for phrase in found if is_prose(phrase.text) or (caller in MARKING and not phrase.holes))
    for before, item in zip(["", *group.items], group.items):
        if isinstance(item, Group):
            is_call = item.opener == "(" and (isinstance(before, Group) or before == ">" or (before.isidentifier() and before != "return"))
            yield from messages_in(item, (before if isinstance(before, str) else "call") if is_call else "")


def all_messages() -> dict[str, Message]:
    messages: dict[str, Message] = {}
    paths = [path for folder in FOLDERS for path in sorted((ROOT / folder).rglob("*.?pp"))]
    for path in paths:
        name = str(path.relative_to(ROOT))
        if SKIPPED.search(name) and name != "ide/main.cpp":
            continue
        for phrase, plural in messages_in(tree_of(path.read_text())):
            message = messages.setdefault(phrase.text.strip().replace("{{", "{").replace("}}", "}"), Message([], phrase.holes))
            message.plural = message.plural or plural
            if name not in message.files:
                message.files.append(name)
    for files, pattern in DATA.items():
        for path in sorted(ROOT.glob(files)):
            for match in re.finditer(pattern, path.read_text(), re.M):
                for text in match.groups():
                    messages.setdefault(text, Message([str(path.relative_to(ROOT))], ()))
    messages.pop("", None)
    return messages


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\t", "\\t") + '"'


def main() -> None:
    sys.stdout.write('msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n')
    for text, message in all_messages().items():
        print()
        if message.holes:
            print("#.", "  ".join(f"{{{index}}} {hole}" for index, hole in enumerate(message.holes)))
        print("#:", *message.files[:3])
        print("msgid", quoted(text))
        print(f'msgid_plural {quoted(message.plural)}\nmsgstr[0] ""\nmsgstr[1] ""' if message.plural else 'msgstr ""')


if __name__ == "__main__":
    main()
