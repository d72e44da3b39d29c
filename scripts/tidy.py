#!/usr/bin/python3
"""Runs clang-tidy over every source file in the build that has not passed before with the same headers.

Nearly all of its time goes into the system's headers, so files are checked several at once, as one translation unit.
Files whose private names clash are kept apart, and a batch that fails is split, so only what a file shows by itself counts.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "stile" / "clang-tidy"
TIDY = "clang-tidy-16"
BATCH_SIZE = 32


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    key: str


@cache
def digest_of(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=BUILD, check=True, capture_output=True, text=True).stdout


def all_sources() -> list[Source]:
    settings = output_of(TIDY, "--version").split("\n")[0].encode()
    settings += digest_of(ROOT / ".clang-tidy") + digest_of(ROOT / "cmake" / "Toolchain.cmake")
    output_of("ninja", "-t", "cleandead")
    headers: dict[Path, list[Path]] = {}
    used: dict[str, list[Path]] = {}
    for entry in output_of("ninja", "-t", "deps").split("\n\n"):
        used[entry.split(":")[0]] = [(BUILD / line.strip()).resolve() for line in entry.split("\n")[1:]
                                     if not line.strip().startswith("/usr/") and "cmake_pch" not in line]
    for output, own in used.items():
        if own and output.endswith(".cpp.o"):
            # The compiler leaves out what the target's precompiled header has brought in.
            headers[own[0]] = own + used.get(output.split(".dir/")[0] + ".dir/cmake_pch.hxx.gch", [])
    sources: dict[Path, Source] = {}
    for compiled in json.loads((BUILD / "compile_commands.json").read_text()):
        path = Path(compiled["file"]).resolve()
        if "cmake_pch" in path.name:
            continue
        # The others are warnings, GCC's own options and its precompiled headers.
        flags = re.findall(r"-isystem \S+|(?<= )-(?:[DI]|std=|pthread)\S*", compiled["command"])
        key = hashlib.sha256(settings + b"".join(map(digest_of, headers[path]))).hexdigest()[:40]
        sources[path] = Source(path, tuple(shlex.split(" ".join(flags).replace("-isystem ", "-isystem"))), key)
    return sorted(sources.values(), key=lambda source: source.path)


def private_names(source: Source) -> dict[str, str]:
    """Each with its meaning, which only an alias can share with another file."""
    text = source.path.read_text()
    private = "".join(re.findall(r"^namespace \{\n(.*?)^\}  // namespace$", text, re.S | re.M))
    found = re.findall(r"^(?:class|struct|enum class) (\w+)|^(?!using|namespace|[A-Z_]+\()[A-Za-z][^=({\n]*?(\w+) ?[=({]", private, re.M)
    names = [one or other for one, other in found]
    return dict.fromkeys(names, str(source.path)) | dict(re.findall(r"^using (\w+) = (.*)", private, re.M))


def family_of(source: Source) -> str:
    """Files of one family use much the same system headers."""
    if source.path.name == "main.cpp" or "\nint main(" in source.path.read_text():
        return str(source.path)
    folder = source.path.relative_to(ROOT).parts[0]
    return "ide" if "-D__WXGTK__" in source.flags else folder if folder in ("tests", "runtime") else "other"


def batches_of(sources: list[Source]) -> list[list[Source]]:
    batches: list[tuple[list[Source], dict[str, str]]] = []
    for source in sources:
        names = private_names(source)
        for members, taken in batches:
            fits = all(taken.get(name, meaning) == meaning for name, meaning in names.items())
            if len(members) < BATCH_SIZE and family_of(members[0]) == family_of(source) and fits:
                members.append(source)
                taken |= names
                break
        else:
            batches.append(([source], names))
    return sorted((members for members, _ in batches), key=len, reverse=True)


def check(batch: list[Source]) -> bool:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", dir=BUILD) as unit:
        unit.writelines(f'#include "{source.path}"  // NOLINT(bugprone-suspicious-include)\n' for source in batch)
        unit.flush()
        flags = dict.fromkeys(flag for source in batch for flag in source.flags)
        # Parsing alone is quick, and finds the clashes.
        for checks in [["--checks=-*,misc-unused-parameters"]] * (len(batch) > 1) + [[]]:
            result = subprocess.run([TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", *checks, unit.name, "--", "-w", *flags],
                                    cwd=BUILD, capture_output=True, text=True)
            if "[clang-diagnostic-error]" in result.stdout:
                break
    if result.returncode != 0 and len(batch) > 1:
        return all([check(batch[: len(batch) // 2]), check(batch[len(batch) // 2:])])
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    for source in batch:
        (PASSED / source.key).touch()
    return True


def main() -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    sources = all_sources()
    waiting = [source for source in sources if not (PASSED / source.key).exists()]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = all(list(pool.map(check, batches_of(waiting))))
    print(f"clang-tidy {'passed' if passed else 'failed'}: {len(sources)} source files, {len(waiting)} of them checked anew.")
    return 0 if passed and sources else 1


if __name__ == "__main__":
    sys.exit(main())
