#!/usr/bin/env bash
# staged.sh BUILD PREFIX BINDIR LIBDIR: installs a finished build with DESTDIR, moves it to a folder
# with a space in its name, and tries it there.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
succeed meson install -C "$1" --no-rebuild --destdir "$PWD/stage"
mv "stage$2" 'moved here'
same 'files outside the prefix' "$(find stage ! -type d)" ''
prefix="$PWD/moved here"
"$here/installed.sh" "$prefix" "$prefix/$3" "$prefix/$4" "$1/strew"
"$here/completion.py" "$prefix" "$prefix/$3" bash
