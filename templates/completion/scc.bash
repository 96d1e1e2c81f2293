# Completion of scc for bash. In ~/.bashrc: source <(scc completion bash)
_scc() {
  local line=${COMP_WORDS[*]:0:COMP_CWORD+1} kind word before='' files='' candidate
  [[ -n ${COMP_LINE-} ]] && line=${COMP_LINE:0:${COMP_POINT:-${#COMP_LINE}}}
  COMPREPLY=()
  while IFS=$'\t' read -r kind word _; do
    case $kind in
      # Readline replaces only what follows the last = or : of a word.
      current) [[ $word == *[=:]* ]] && before=${word%"${word##*[=:]}"} ;;
      word) COMPREPLY+=("${word#"$before"}") ;;
      files)
        files=yes
        while IFS= read -r candidate; do COMPREPLY+=("$candidate"); done < <(compgen -f -- "$word")
        ;;
    esac
  done < <(SCC_COMPLETE_LINE=$line command scc completion 2>/dev/null)
  if [[ $files ]]; then
    compopt -o filenames 2>/dev/null
  else
    for candidate in "${!COMPREPLY[@]}"; do printf -v "COMPREPLY[candidate]" %q "${COMPREPLY[candidate]}"; done
  fi
  [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *= ]] && compopt -o nospace 2>/dev/null
  return 0
}
complete -F _scc scc
