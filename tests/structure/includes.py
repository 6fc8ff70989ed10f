#!/usr/bin/env python3
"""Checks every #include outside the tests against includes.txt."""

import graphlib
import posixpath
import re
import sys
from fnmatch import fnmatch
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TOPS = ["kernels", "core", "plugins", "backends", "examples"]

# The core and its headers know no step, so they include no header that a plugin installs.
CORE_HEADERS = "core/include/"
MADE_BY_THE_BUILD = {"all_args.h", "kernel_fingerprint.h", "kernel_sources.h", "module_folders.h"}


def read_rules():
    lines = (line.split("#")[0].split() for line in (HERE / "includes.txt").open())
    rules = {words[0]: words[1:] for words in lines if words}
    basics = rules.pop("basics")
    return {name: uses + basics * ("basics" in uses) for name, uses in rules.items()}


def place_of(path, rules):
    """A file's folder, and the name of its line."""
    if "/include/strew/" in path:
        return "public", "public"
    folders = path.split("/")[:-1]
    for rule in rules:
        folder = "/".join(folders[: rule.count("/") + 1])
        if fnmatch(folder, rule):
            return folder, rule
    raise LookupError(f"{path} fits no line of includes.txt")


def find_header(path, name, sources):
    if name.startswith("strew/"):
        return next((other for other in sources if other.endswith(f"/include/{name}")), None)
    folders = [posixpath.dirname(path), *TOPS]
    candidates = (posixpath.normpath(f"{folder}/{name}") for folder in folders)
    return next((other for other in candidates if other in sources), None)


def may_include(path, header, rules):
    folder, rule = place_of(path, rules)
    other, _ = place_of(header, rules)
    if other == "public" and folder != "core/cli" and not path.startswith(("plugins", "examples")):
        return header.startswith(CORE_HEADERS) and other in (folder, *rules[rule])
    return other == folder or any(fnmatch(other, use) or header == use for use in rules[rule])


def faults_in(sources, rules):
    uses = {}
    for path, text in sources.items():
        for mark, name in re.findall(r'^\s*#\s*include\s*([<"])(.*?)[>"]', text, re.MULTILINE):
            header = find_header(path, name, sources)
            if not header and mark == '"' and name not in MADE_BY_THE_BUILD:
                yield f"{path} includes {name}, which is not in the tree"
            elif header and not may_include(path, header, rules):
                yield f"{path} may not include {header}"
            elif header and place_of(header, rules) != place_of(path, rules):
                uses.setdefault(place_of(path, rules)[0], set()).add(place_of(header, rules)[0])
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield "these include each other: " + ", ".join(error.args[1])


def check_that_faults_are_found(rules):
    headers = ["core/a/a.h", "kernels/relax/a.h", "plugins/noise/a.h", "plugins/formats/a.h"]
    sources = dict.fromkeys([*headers, "plugins/noise/include/strew/noise.h"], "")
    for path, include in [
        ("core/cli/b.c", '"a/a.h"'),
        ("core/a/b.c", "<strew/noise.h>"),
        ("kernels/fill/b.h", "<relax/a.h>"),
        ("plugins/sampling/deep/b.c", '"../../noise/a.h"'),
        ("plugins/common/b.c", '"formats/a.h"'),
        ("plugins/noise/b.c", '"relax/a.h"'),
        ("plugins/noise/b.c", '"lost.h"'),
        ("plugins/noise/include/strew/b.h", '"noise/a.h"'),
    ]:
        assert list(faults_in({**sources, path: f"#include {include}"}, rules)), (path, include)
    circle = {"core/a.h": '#include "b.h"', "plugins/b.h": '#include "a.h"'}
    assert list(faults_in(circle, {"core": ["plugins"], "plugins": ["core"]}))


def main():
    rules = read_rules()
    check_that_faults_are_found(rules)
    paths = (path for top in TOPS for path in sorted((ROOT / top).rglob("*.[ch]")))
    sources = {path.relative_to(ROOT).as_posix(): path.read_text() for path in paths}
    faults = list(faults_in(sources, rules))
    print("\n".join(faults) or f"{len(sources)} files keep to their folders")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
