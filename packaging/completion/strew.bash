# shellcheck shell=bash
# Completion for bash. The program says what may follow.
_strew() {
  local line=${COMP_LINE:0:COMP_POINT} words kind word
  # COMP_WORDS would also be split at each = and colon.
  # shellcheck disable=SC2162
  read -a words <<<"$line"
  [[ $line != *[^\\]' ' ]] || words+=("")
  local before=${words[-1]%"$2"}
  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\t' read -r word _; do COMPREPLY+=("${word#"$before"}"); done
  } < <("${1/#\~/$HOME}" --complete "${words[@]:1}" 2>/dev/null)
  case $kind in
  files) compopt -o default ;;
  folders) compopt -o dirnames ;;
  configs)
    compopt -o filenames -o plusdirs -o default
    while IFS= read -r word; do
      [[ $word != *.yaml && $word != *.yml && $word != *.json ]] || COMPREPLY+=("$word")
    done < <(compgen -f -- "$2")
    ;;
  *) [[ ${COMPREPLY[0]:-} != *[.=] ]] || compopt -o nospace ;;
  esac
}
complete -F _strew strew strew-mpi
