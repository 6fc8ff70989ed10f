"""Reads the manual's Markdown into prose and code blocks."""

import re
import textwrap
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent

COMMENT = r"<!--(?:(?!-->).)*-->"
BLOCK = re.compile(rf"^((?:{COMMENT}\n)*)( *)```(\w*)\n(.*?)^\2```$", re.MULTILINE | re.DOTALL)
NOTE = re.compile(r"<!-- ([a-z ]+):\s(.*?)\s*-->", re.DOTALL)


@dataclass
class Block:
    line: int
    language: str
    text: str
    notes: dict  # From the comments right above it, such as <!-- not run: needs a GPU -->.


@dataclass
class Page:
    name: str  # Its path below the root.
    prose: str = ""  # With blank lines in place of the blocks.
    blocks: list = field(default_factory=list)

    def find(self, pattern):
        """Each match in the prose, after its place."""
        for match in re.finditer(pattern, self.prose, re.MULTILINE):
            yield f"{self.name}:{line_of(match)}", match


def line_of(match, group=0):
    return match.string.count("\n", 0, match.start(group)) + 1


def parse(name, text):
    page = Page(name, BLOCK.sub(lambda match: "\n" * match[0].count("\n"), text))
    for match in BLOCK.finditer(text):
        notes = dict(NOTE.findall(match[1]))
        page.blocks.append(Block(line_of(match, 2), match[3], textwrap.dedent(match[4]), notes))
    return page


def manual():
    paths = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    return [parse(path.relative_to(ROOT).as_posix(), path.read_text("utf-8")) for path in paths]
