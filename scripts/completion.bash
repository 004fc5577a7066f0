# shellcheck shell=bash
# Bash completion for harness. It reads the flags from --help, so it cannot fall behind them.
_harness() {
  local word=${COMP_WORDS[COMP_CWORD]} command=("${COMP_WORDS[@]:1:1}") words
  [[ ${COMP_WORDS[1]} != generate ]] || ((COMP_CWORD < 3)) || command+=("${COMP_WORDS[2]}")
  ((COMP_CWORD > 1)) || command=()
  if [[ $word == -* ]]; then
    words=$("$1" "${command[@]}" --help 2>/dev/null | grep -E '^ {2,10}-' | grep -oE -- '--[a-z-]+')
  elif [[ ${#command[@]} == 0 || ${command[*]} == generate ]]; then
    words=$("$1" "${command[@]}" --help 2>/dev/null | sed -n -E '/^(Subcommands|SUBCOMMANDS):/,/^$/s/^  ([a-z]+).*/\1/p')
  elif [[ ${command[*]} == init ]]; then
    words=$("$1" init 2>/dev/null)
  fi
  # shellcheck disable=SC2207  # the bash of macOS has no mapfile
  COMPREPLY=($(compgen -W "${words:-}" -- "$word"))
}
complete -o default -F _harness harness
