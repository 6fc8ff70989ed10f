#!/usr/bin/env python3
"""examples.py BUILD PREFIX BINDIR LIBDIR [PAGE...]: runs every code block of the manual.

The build is installed into a scratch folder. Each page gets a folder of its own there, with the
files of inputs.sh, and its blocks run in order. docs/architecture.md lists the kinds of block.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

from pages import ROOT, manual, parse

HERE = Path(__file__).resolve().parent
NOTES = {"not run", "before", "file", "within", "each line within", "output of"}
MOST_NOT_RUN = 20
STEPS_WITHIN = "domain: {size: [64, 64]}\nsteps:\n  ..."
COMPILE = """cc -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Wstrict-prototypes -Werror \
  -fsanitize=address,undefined -fno-sanitize-recover=all -pthread \
  example.c -o example $(pkg-config --cflags --libs strew)"""

# Another test holds this page to the program's own help.
GENERATED = "docs/reference.md"


class Fault(Exception):
    pass


def shell(script, may_fail=False):
    done = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", script],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=300,
        check=False,
    )
    if not may_fail and (done.returncode or "warning:" in done.stdout):
        raise Fault(f"{script.strip()}\nended with status {done.returncode}:\n{done.stdout}")
    return done.stdout


def put_within(frame, text):
    """Puts the text in place of the frame's line of three dots."""
    whole, count = re.subn(
        r"^( *)(?:// )?\.\.\.$",
        lambda dots: textwrap.indent(text, dots[1]),
        frame,
        flags=re.MULTILINE,
    )
    if count != 1:
        raise Fault("the frame needs one line of three dots")
    return whole


def without_times(text):
    return " ".join(re.sub(r"\b[\d.]+ (µs|ms|s)\b", "TIME", text).split())


def reads_as(shown, actual):
    """Times and spaces may differ, and an ellipsis stands for anything."""
    parts = (re.escape(part.strip()) for part in without_times(shown).split("…"))
    return re.fullmatch(".*".join(parts), without_times(actual))


def is_part_of(shown, actual):
    """JSON may be shown without some keys, and without the ends of its lists."""
    if type(shown) is dict and type(actual) is dict:
        return all(
            k in actual and (k == "seconds" or is_part_of(v, actual[k])) for k, v in shown.items()
        )
    if type(shown) is list and type(actual) is list:
        return len(shown) <= len(actual) and all(map(is_part_of, shown, actual))
    return reads_as(shown, actual) if type(shown) is type(actual) is str else shown == actual


def check_output(command, shown):
    actual = shell(command, may_fail=True)
    if not reads_as(shown, actual):
        raise Fault(f"{command}\nprints this instead:\n{actual}")


def run_console(block):
    first, *turns = re.split(r"^\$ ", block.text, flags=re.MULTILINE)
    if first:
        raise Fault("a console block begins with '$ '")
    for turn in turns:
        check_output(*turn.split("\n", 1))


def run_output(block):
    if "output of" not in block.notes:
        raise Fault("say above it: <!-- output of: COMMAND -->, or <!-- not run: REASON -->")
    if block.language == "text":
        check_output(block.notes["output of"], block.text)
    elif not is_part_of(
        json.loads(block.text), json.loads(actual := shell(block.notes["output of"]))
    ):
        raise Fault(f"the JSON is this instead:\n{actual}")


def run_config(block):
    if "each line within" in block.notes:
        configs = [
            put_within(block.notes["each line within"], line) for line in block.text.splitlines()
        ]
    elif "within" in block.notes or block.text.lstrip().startswith("- "):
        configs = [put_within(block.notes.get("within", STEPS_WITHIN), block.text)]
    else:
        configs = [block.text]
    for config in configs:
        Path("example.yaml").write_text(config, "utf-8")
        shell("strew run example.yaml")


def run_c(block):
    program = block.text
    if "int main(" not in program:
        program = put_within((HERE / "frame.c").read_text("utf-8"), program)
    Path("example.c").write_text(program, "utf-8")
    shell(f"{COMPILE} && ./example")


RUNNERS = {
    "sh": lambda block: shell(block.text),
    "console": run_console,
    "text": run_output,
    "json": run_output,
    "yaml": run_config,
    "c": run_c,
}


def run_block(block):
    if unknown := set(block.notes) - NOTES:
        raise Fault(f"there is no note '{unknown.pop()}'")
    if "before" in block.notes:
        shell(block.notes["before"])
    if "file" in block.notes:
        Path(block.notes["file"]).write_text(block.text, "utf-8")
    if "not run" in block.notes:
        for arguments in re.findall(r"(?:strew|\./dev) run (configs/.*)", block.text):
            shell(f"strew check {arguments}")
    elif block.language in RUNNERS:
        RUNNERS[block.language](block)
    else:
        raise Fault(f"give the block one of the languages {', '.join(RUNNERS)}")


def faults_of(page, inputs):
    for place, _ in page.find(r"(?<=\n\n)(    |\t)|^ *(```|~~~|<pre|<!--)"):
        yield f"{place}: put code between lines of ```, and a note right above them"
    with tempfile.TemporaryDirectory(dir=inputs.parent) as folder:
        os.chdir(shutil.copytree(inputs, folder, symlinks=True, dirs_exist_ok=True))
        for block in page.blocks:
            try:
                run_block(block)
            except (Fault, json.JSONDecodeError, subprocess.TimeoutExpired) as fault:
                yield f"{page.name}:{block.line}: {fault}"


def check_that_faults_are_found(inputs):
    for text in [
        "```sh\nstrew sample --lost 1\ntrue\n```",
        "```sh\nstrew lost | cat\n```",
        "```console\n$ strew --version\nstrew 0.0.0\n```",
        "```yaml\n- sample: {lost: 1}\n```",
        "<!-- each line within:\n...\nsteps: [read: photo.jpg]\n-->\n```yaml\nseed: 1\nseed: x\n```",
        "```c\nint unused;\n```",
        '```c\nstrew_run_file(context, "lost.yaml", NULL);\n```',
        "```c\nstrew_context_create();\n```",
        '<!-- output of: strew devices --json -->\n```json\n{"devices": [{"selector": "x"}]}\n```',
        "<!-- not run: slow -->\n```sh\nstrew run configs/hills.yaml --set sample.lost=1\n```",
        "<!-- skip: slow -->\n```sh\ntrue\n```",
        "```text\nAnything\n```",
        "```python\npass\n```",
        "Run:\n\n    strew devices",
    ]:
        assert list(faults_of(parse("faulty.md", text), inputs)), text


def install(scratch, build, prefix, bindir, libdir):
    subprocess.run(
        ["meson", "install", "-C", build, "--no-rebuild", "--quiet", "--destdir", scratch],
        check=True,
    )
    prefix = Path(f"{scratch}{prefix}")
    for name in [name for name in os.environ if name.startswith("STREW_")]:
        del os.environ[name]
    os.environ.update(
        PATH=f"{prefix / bindir}:{os.environ['PATH']}",
        LD_LIBRARY_PATH=str(prefix / libdir),
        PKG_CONFIG_PATH=str(prefix / libdir / "pkgconfig"),
        STREW_CACHE_DIR=str(scratch / "cache"),
        TMPDIR=str(scratch),
        # OpenCL's compilers would take minutes, and the harness tries those devices.
        OCL_ICD_VENDORS=tempfile.mkdtemp(dir=scratch),
        OMP_NUM_THREADS="2",
        OMPI_ALLOW_RUN_AS_ROOT="1",
        OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
        OMPI_MCA_rmaps_base_oversubscribe="1",
    )


def make_inputs(inputs, build):
    for folder in ["configs", "examples"]:
        shutil.copytree(ROOT / folder, inputs / folder)
    (inputs / "build").symlink_to(build)
    os.chdir(inputs)
    shell((HERE / "inputs.sh").read_text("utf-8"))


def cpu_seconds():
    return sum(os.times()[:4])


def main(build, prefix, bindir, libdir, *names):
    pages = [page for page in manual() if page.name != GENERATED]
    pages = [page for page in pages if not names or Path(page.name).stem in names]
    build = Path(build).resolve()
    faults = []
    with tempfile.TemporaryDirectory() as scratch:
        install(Path(scratch), build, prefix, bindir, libdir)
        inputs = Path(scratch, "inputs")
        make_inputs(inputs, build)
        if not names:
            check_that_faults_are_found(inputs)
        for page in pages:
            start = cpu_seconds()
            faults += faults_of(page, inputs)
            print(
                f"{page.name}: {len(page.blocks)} blocks, {cpu_seconds() - start:.1f} CPU-seconds"
            )
    blocks = [block for page in pages for block in page.blocks]
    not_run = sum("not run" in block.notes for block in blocks)
    if not_run > MOST_NOT_RUN or not pages:
        faults.append("too little is run")
    print(*faults, f"{len(blocks)} blocks, {not_run} not run, {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
