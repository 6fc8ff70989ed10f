#!/usr/bin/env python3
"""completion.py PREFIX BINDIR SHELL...: presses Tab in real shells, with the installed scripts."""

import os
import pty
import select
import sys
import tempfile
from pathlib import Path

# What is typed before Tab, and the line afterwards, with "|" where typing would go on.
CASES = [
    ("strew tria", "strew triangulate |"),
    ("strew --threads 2 sche", "strew --threads 2 schema |"),
    ("strew help dom", "strew help domain |"),
    ("strew sample --min-d", "strew sample --min-distance |"),
    ("strew sample --periodic --meth", "strew sample --periodic --method |"),
    ("strew sample --method bri", "strew sample --method bridson |"),
    ("strew sample --method=bri", "strew sample --method=bridson |"),
    ("strew sample --region to", "strew sample --region torus |"),
    ("strew sample --mask ph", "strew sample --mask photo.png |"),
    ("strew sample --mask=ph", "strew sample --mask=photo.png |"),
    ("strew sample --size ph", "strew sample --size ph|"),
    ("strew dither ph", "strew dither photo.png |"),
    ("strew dither photo.png -o ph", "strew dither photo.png -o photo.png |"),
    ("strew run jo", "strew run job.yaml |"),
    ("strew run my", r"strew run my\ job.yml |"),
    ("strew run --out jo", "strew run --out jo|"),
    ("strew run --out re", "strew run --out results/|"),
    ("strew run --max-s", "strew run --max-s|"),
    ("strew compare --max-s", "strew compare --max-slowdown |"),
    ("strew run --backend opencl:g", "strew run --backend opencl:gpu |"),
    ("strew run --set sam", "strew run --set sample.|"),
    ("strew run --set sample.min_d", "strew run --set sample.min_distance=|"),
    ("strew run --set noise.kind=dia", "strew run --set noise.kind=diamond_square |"),
    ("strew run --set chunks.man", "strew run --set chunks.manifest=|"),
    ("strew run --set domain.mask=ph", "strew run --set domain.mask=photo.png |"),
]

# Each shell's command and set-up. Ctrl-T then prints the line between << and >>, and clears it.
SHELLS = {
    "bash": (
        ["bash", "--norc"],
        (
            '. "$SHARE/bash-completion/completions/strew";'
            r""" show() { printf '<%s%s%s>' '<' "$READLINE_LINE" '>'; READLINE_LINE=; };"""
            r""" bind -x '"\C-t": show'"""
        ),
    ),
    "zsh": (
        ["zsh", "-f"],
        (
            'fpath+=("$SHARE/zsh/site-functions"); autoload -U compinit; compinit -uD; bindkey -e;'
            """ show() { printf '<%s%s%s>' '<' "$BUFFER" '>'; BUFFER=; }; zle -N show;"""
            " bindkey '^T' show; ZLE_REMOVE_SUFFIX_CHARS= ZLE_SPACE_SUFFIX_CHARS="
        ),
    ),
    "fish": (
        ["fish", "--private"],
        (
            'set -a fish_complete_path "$SHARE/fish/vendor_completions.d";'
            r""" bind \ct 'printf "<%s%s%s>" "<" (commandline) ">"; commandline ""'"""
        ),
    ),
}


def read_until(terminal, end):
    text = b""
    while end not in text:
        assert select.select([terminal], [], [], 120)[0], f"no answer after {text!r}"
        text += os.read(terminal, 4096)
    return text.decode(errors="replace")


def count_failures(shell):
    command, set_up = SHELLS[shell]
    process, terminal = pty.fork()
    if process == 0:
        os.execvp(command[0], command)
    os.write(terminal, f"{set_up}; printf 'rea%s' dy\n".encode())
    read_until(terminal, b"ready")
    failures = 0
    for typed, expected in CASES:
        # The x waits until the shell reads single keys again.
        os.write(terminal, b"x")
        read_until(terminal, b"x")
        os.write(terminal, f"\x15{typed}\t|\x14".encode())
        line = read_until(terminal, b">>").split("<<")[1].split(">>")[0]
        if line != expected:
            print(f"FAILED: {shell} completes {typed!r} to {line!r}, not {expected!r}")
            failures += 1
    os.close(terminal)
    os.waitpid(process, 0)
    print(f"{'FAILED' if failures else 'ok'}: completion in {shell}")
    return failures


with tempfile.TemporaryDirectory() as home:
    os.chdir(home)
    for name in ["photo.png", "job.yaml", "job.txt", "my job.yml"]:
        Path(name).touch()
    Path("results").mkdir()
    os.environ.update(
        SHARE=f"{sys.argv[1]}/share",
        PATH=f"{sys.argv[2]}:{os.environ['PATH']}",
        TERM="xterm",
        HOME=home,
        XDG_CACHE_HOME=f"{home}/.cache",
        INPUTRC="/dev/null",
        HISTFILE="/dev/null",
    )
    sys.exit(sum(map(count_failures, sys.argv[3:])) > 0)
