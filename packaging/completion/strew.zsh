#compdef strew strew-mpi
# Completion for zsh. The program says what may follow.
local line
local -a lines whole unfinished
lines=("${(@f)$(${(Q)~words[1]} --complete "${(@Q)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)}")
case $lines[1] in
  files) compset -P '*='; _files ;;
  folders) compset -P '*='; _path_files -/ ;;
  configs) _files -g '*.(yaml|yml|json)(-.)' ;;
  words)
    for line in $lines[2,-1]; do
      local word=${${line%%$'\t'*}//:/\\:} help=${line#*$'\t'}
      if [[ $word == *[.=] ]]; then unfinished+=($word${help:+:$help}); else whole+=($word${help:+:$help}); fi
    done
    _describe strew whole -- unfinished -S ''
    ;;
esac
