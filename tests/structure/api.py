#!/usr/bin/env python3
"""Keeps the released interface: no fact in released.txt may go or change, and none may be missing.

api.py [--add] PROGRAM LIBRARY COMPILER... -- HEADER...
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

RELEASED = Path(__file__).with_name("released.txt")

# Only the library makes these, so they may grow as those with a struct_size do.
HANDED_OUT = {
    "strew_analysis",
    "strew_chunk_summary",
    "strew_driver_problem",
    "strew_halftone",
    "strew_request",
    "strew_spectrum",
    "strew_stage_report",
}
DEFINED_BY_MODULES = {"strew_driver_entry", "strew_step_entry"}


def output_of(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def code_of(headers):
    """The headers on one line, without comments and directives."""
    text = "".join(header.read_text() for header in headers).replace("\\\n", "")
    text = re.sub(r"/\*.*?\*/|^#[^\n]*", " ", text, flags=re.DOTALL | re.MULTILINE)
    return " ".join(text.split()).replace("( ", "(")


def without_parameter_names(declaration):
    head, bracket, parameters = declaration.rpartition("(")
    return head + bracket + re.sub(r"(?:(?<=\*)|(?<=\w) )\w+(?=[,)\[])", "", parameters)


def members_of(body):
    """Each member's name and declaration."""
    for line in body.split(";")[:-1]:
        if function := re.search(r"\(\*(\w+)\)", line):
            yield function[1], without_parameter_names(line.strip())
            continue
        kind, declarators = re.fullmatch(r" ?(.*?) (\**\w+(?:\[\w+\])?(?:,.*)?)", line).groups()
        for declarator in declarators.split(", "):
            yield re.search(r"\w+", declarator)[0], f"{kind} {declarator}"


def numbers_in(code):
    """Facts with %lld for a number, each with the C expression that gives it."""
    for body in re.findall(r"\benum (?:\w+ )?\{(.*?)\}", code):
        for name in re.findall(r"(?:^|,) ?(\w+)", body):
            yield f"constant {name} %lld", name
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", code):
        members = dict(members_of(body))
        can_grow = next(iter(members)) == "struct_size" or name in HANDED_OUT
        yield f"struct {name} {'from' if can_grow else 'exactly'} %lld", f"sizeof({name})"
        members.pop("reserved", None)
        for member, declaration in members.items():
            yield f"member {name} %lld {declaration}", f"offsetof({name}, {member})"


def compiled_facts(code, headers, compiler):
    lines = [f"#include <strew/{header.name}>" for header in headers] + ["int main(void) {"]
    lines += [f'printf("{fact}\\n", (long long){value});' for fact, value in numbers_in(code)]
    folders = {f"-I{header.parent.parent}" for header in headers}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.c").write_text("\n".join([*lines, "}\n"]))
        output_of(*compiler, *folders, f"{folder}/probe.c", "-o", f"{folder}/probe")
        return output_of(f"{folder}/probe").splitlines()


def declared_facts(code):
    code = re.sub(r" STREW_PRINTF\(\d\)", "", code)
    for word, pattern in {
        "symbol": r"STREW_API ([^;]*);",
        "inline": r"static inline ([^{]*) \{",
        "type": r"typedef ([^;{]*);",
    }.items():
        for declaration in re.findall(pattern, code):
            yield f"{word} {without_parameter_names(declaration)}"


def key_facts(path, schema):
    if "default" in schema:
        yield f"default {path} {json.dumps(schema['default'])}"
    for choice in schema.get("enum", []):
        yield f"choice {path} {choice}"
    for form in schema.get("anyOf", []):
        yield from key_facts(path, form)
    if "items" in schema:
        yield from key_facts(path, schema["items"])
    for key, value in schema.get("properties", {}).items():
        # {ball: {radius: 1}} is one more way to write the same keys.
        if "description" in value and "properties" in value and "." in path:
            continue
        yield f"key {path}.{key}"
        yield from key_facts(f"{path}.{key}", value)


def config_facts(program):
    schema = json.loads(output_of(program, "schema"))
    steps = schema["properties"].pop("steps")["items"]["else"]["properties"]
    for name, table in {"config": schema, **schema["definitions"], **steps}.items():
        yield f"key {name}"
        yield from key_facts(name, table)


def export_faults(code, library):
    declared = set(re.findall(r"STREW_API [^;(]*?(\w+)[;(]", code)) - DEFINED_BY_MODULES
    listing = output_of("nm", "--dynamic", "--defined-only", library).splitlines()
    exported = {line.split()[-1] for line in listing}
    yield from (f"exported, but in no header: {name}" for name in sorted(exported - declared))
    yield from (f"in a header, but not exported: {name}" for name in sorted(declared - exported))


def growing_sizes(facts):
    words = (fact.split() for fact in facts)
    return {own[1]: int(own[3]) for own in words if own[0] == "struct" and own[2] == "from"}


def breaks(released, facts):
    old_sizes, sizes = growing_sizes(released), growing_sizes(facts)
    for fact in sorted(released - facts):
        word, name = fact.split()[:2]
        if word != "struct" or sizes.get(name, 0) < old_sizes.get(name, 1 << 32):
            yield f"gone or changed: {fact}"
    for fact in sorted(facts - released):
        word, name, *rest = fact.split()
        # An old caller's padding holds anything, and counts towards its struct_size.
        if word == "member" and int(rest[0]) < old_sizes.get(name, 0):
            yield f"within the released struct: {fact}"


def check_that_breaks_are_found():
    old = {"struct s from 16", "member s 8 int a", "struct t exactly 8", "default k 1"}
    grown = old - {"struct s from 16"} | {"struct s from 24", "member s 16 int b"}
    assert not list(breaks(old, grown))
    assert list(breaks(old, old | {"member s 12 int b"}))
    assert list(breaks(old, old - {"struct s from 16"} | {"struct s from 8"}))
    assert list(breaks(old, old - {"struct t exactly 8"} | {"struct t exactly 16"}))
    assert list(breaks(old, old - {"default k 1"} | {"default k 2"}))


def natural_order(fact):
    return [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", fact)]


def main(arguments):
    check_that_breaks_are_found()
    if sys.maxsize < 1 << 32:
        print("The kept layouts are those of 64-bit machines.")
        return 77
    is_adding = arguments[0] == "--add"
    end = arguments.index("--")
    program, library, *compiler = arguments[is_adding:end]
    headers = [Path(header).resolve() for header in arguments[end + 1 :]]
    code = code_of(headers)
    facts = {f"header {header.name}" for header in headers}
    facts.update(compiled_facts(code, headers, compiler), declared_facts(code))
    facts.update(config_facts(Path(program).resolve()))
    released = set(RELEASED.read_text().splitlines())
    faults = [*export_faults(code, library), *breaks(released, facts)]
    if is_adding and not faults:
        RELEASED.write_text("".join(f"{fact}\n" for fact in sorted(facts, key=natural_order)))
    elif not faults and facts - released:
        faults = [f"new: {fact}" for fact in sorted(facts - released)]
        faults.append("If these are meant to stay for good: ninja -C build add-to-api")
    print("\n".join(faults) or f"{len(facts)} facts hold")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
