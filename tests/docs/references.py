#!/usr/bin/env python3
"""Checks that all that the manual links to or names exists, and that it leaves nothing out."""

import posixpath
import re
import sys
from functools import cache

from pages import ROOT, manual, parse

LINK = r"""\]\(([^)\s]+)\)|\b(?:src|href)="([^"]+)\""""
TOPS = "backends|configs|core|docs|examples|kernels|packaging|plugins|tests"


@cache
def text_of(*patterns):
    paths = (path for pattern in patterns for path in ROOT.glob(pattern) if path.is_file())
    return "\n".join(path.read_text("utf-8", "replace") for path in paths)


@cache
def words_of(*patterns):
    return set(re.findall(r"\w+", text_of(*patterns)))


def anchors_of(page):
    headings = (match[1].lower() for _, match in page.find(r"^#+ (.*)"))
    return {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}


def links_of(page):
    for place, match in page.find(LINK):
        path, _, anchor = (match[1] or match[2]).partition("#")
        if "://" not in path:
            beside = posixpath.join(posixpath.dirname(page.name), path)
            yield place, posixpath.normpath(beside) if path else page.name, anchor


def broken_links(page, anchors):
    for place, path, anchor in links_of(page):
        if not (ROOT / path).exists():
            yield f"{place}: there is no {path}"
        elif anchor and anchor not in anchors.get(path, ()):
            yield f"{place}: {path} has no heading #{anchor}"


def unknown_names(code):
    """The names in a piece of code, which is not run, that the project does not have."""
    source = words_of("core/**/*", "plugins/**/*", "backends/**/*", "packaging/*", "kernels/*")
    reference = text_of("docs/reference.md")
    for name in re.findall(r"\b(?:strew|STREW)_\w+", code):
        if name not in source:
            yield name
    for path in re.findall(rf"(?<![\w/.-])(?:{TOPS})/[\w./*-]*", code):
        if not re.search("[A-Z]{2}", path) and not any(ROOT.glob(path.rstrip("/"))):
            yield path
    for header in re.findall(r"<(strew/\w+\.h)>", code):
        if not any(ROOT.glob(f"[cp]*/**/include/{header}")):
            yield header
    for option in re.findall(r"(?<!\S)-D([a-z_]+)=", code):
        if option not in words_of("meson_options.txt") | {"auto_features", "default_library"}:
            yield f"-D{option}"
    for command, rest in re.findall(r"\./dev ([\w-]+)([^#\n]*)", code):
        if not re.search(rf"^  {command} ", text_of("dev"), re.MULTILINE):
            yield f"./dev {command}"
        elif command == "bench":
            yield from unquoted(re.sub(r"--backend \S+", "--backend", rest), "tests/bench/*")
    for target, cases in re.findall(r"harness/harness (\w+)([a-z -]*)", code):
        if target not in words_of("tests/harness/harness.c"):
            yield target
        yield from (c for c in cases.split() if not any(ROOT.glob(f"tests/harness/cases/*{c}*")))
    for command, rest in re.findall(r"(?:^|\s)strew ([a-z_]+)([^#|\n]*)", code):
        if not re.search(rf"^(strew|#+) {command}\b", reference, re.MULTILINE):
            yield f"strew {command}"
        for flag in re.findall(r"--([a-z-]+)", rest):
            if f"--{flag}" not in reference and f"`{flag.replace('-', '_')}`" not in reference:
                yield f"--{flag}"


def unquoted(words, pattern):
    return (
        word for word in words.split() if word.islower() and f'"{word}"' not in text_of(pattern)
    )


def stale_names(page):
    pieces = [(place, match[1]) for place, match in page.find(r"`([^`]+)`")]
    pieces += [(f"{page.name}:{b.line}", b.text) for b in page.blocks if "not run" in b.notes]
    for place, code in pieces:
        yield from (f"{place}: the project has no {name}" for name in unknown_names(code))


def left_out(pages):
    linked = {path for page in pages for _, path, _ in links_of(page)}
    listed = {match[1] for _, match in pages[0].find(r"^\|.*?\]\((docs/\w+\.md)\)")}
    for page in pages[1:]:
        if page.name not in listed:
            yield f"{page.name} is not in the README's table"
    for path in sorted([*ROOT.glob("configs/**/*.yaml"), *ROOT.glob("docs/pictures/**/*.*")]):
        if path.relative_to(ROOT).as_posix() not in linked:
            yield f"no page links to {path.relative_to(ROOT)}"


def check_that_faults_are_found(pages, anchors):
    for text in [
        "[a](lost.md)",
        "[a](sampling.md#lost)",
        "[a](#lost)",
        '<img src="pictures/lost.png">',
        "`strew_lost()`",
        "`<strew/lost.h>`",
        "`configs/lost.yaml`",
        "`-Dlost=disabled`",
        "`./dev lost`",
        "`strew lost`",
        "`strew sample --lost`",
        "<!-- not run: slow -->\n```sh\n./dev bench lost\n```",
        "<!-- not run: slow -->\n```sh\nbuild/tests/harness/harness pocl lost\n```",
    ]:
        page = parse("docs/sampling.md", text)
        assert [*broken_links(page, anchors), *stale_names(page)], text
    assert "docs/new.md is not in the README's table" in left_out(
        [*pages, parse("docs/new.md", "")]
    )
    assert "no page links to configs/hills.yaml" in left_out([parse("README.md", "")])


def main():
    pages = manual()
    anchors = {page.name: anchors_of(page) for page in pages}
    check_that_faults_are_found(pages, anchors)
    faults = [
        fault for page in pages for fault in (*broken_links(page, anchors), *stale_names(page))
    ]
    faults += left_out(pages)
    print("\n".join(faults) or f"the links and names of {len(pages)} pages hold")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
