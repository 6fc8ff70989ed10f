# awk -v version=... -v data=... -f man.awk reference.md strew.1.in
# Fills the man page's template with the reference's commands, options and tables of keys.

function replaced(text, old, new,    at, done) {
  for (done = ""; (at = index(text, old)); text = substr(text, at + length(old)))
    done = done substr(text, 1, at - 1) new
  return done text
}

function roff(text) {
  text = replaced(replaced(text, "\\", ""), "`", "")
  text = replaced(replaced(text, "-", "\\-"), "^", "\\(ha")
  return (text ~ /^[.']/ ? "\\&" : "") text
}

function add(line) { parts[part] = parts[part] line "\n" }

# A term, two spaces or more, and its meaning, which may go on in indented lines.
function add_usage(line,    gap) {
  if (line ~ /^ /) {
    sub(/^ +/, "", line)
    add(roff(line))
  } else if (line ~ /:$/) {
    add(".SS " roff(substr(line, 1, length(line) - 1)))
  } else if (line != "") {
    gap = match(line, /  +/)
    add(".TP\n\\fB" roff(gap ? substr(line, 1, gap - 1) : line) "\\fR")
    if (gap)
      add(roff(substr(line, gap + RLENGTH)))
  }
}

function add_key(line,    cells, cell, initial) {
  split(replaced(line, "\\|", "\001"), cells, "|")
  for (cell in cells) {
    gsub(/^ +| +$/, "", cells[cell])
    cells[cell] = roff(replaced(cells[cell], "\001", "|"))
  }
  initial = cells[4] == "" ? "" : cells[4] == "required" ? "; required" : "; default " cells[4]
  add(".TP\n\\fB" cells[2] "\\fR\n" cells[5] "\n.br\nTakes " cells[3] initial ".")
}

FNR == NR {
  if (/^```/) {
    is_usage = !is_usage
  } else if (is_usage) {
    add_usage($0)
  } else if (/^## /) {
    part = $2 == "Commands" ? "@COMMANDS@" : $2 == "Options" ? "@OPTIONS@" : "@KEYS@"
    if (part == "@KEYS@")
      add(".SS " roff(substr($0, 4)))
  } else if (/^\| `/) {
    add_key($0)
  } else if (part && /^[^|]/) {
    add(roff($0))
  }
  next
}

$0 in parts {
  printf "%s", parts[$0]
  next
}

{ print replaced(replaced($0, "@VERSION@", version), "@DATA@", roff(data)) }
