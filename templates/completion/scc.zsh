#compdef scc
# Completion of scc for zsh. In ~/.zshrc, after compinit: source <(scc completion zsh)
_scc() {
  local kind word about files entry result=1
  local -a whole unfinished
  while IFS=$'\t' read -r kind word about; do
    case $kind in
      word)
        entry=${${word//\\/\\\\}//:/\\:}${about:+:$about}
        if [[ $word == *= ]]; then unfinished+=("$entry"); else whole+=("$entry"); fi
        ;;
      files) files=yes ;;
    esac
  done < <(SCC_COMPLETE_LINE="${words[1,CURRENT-1]} $PREFIX" command scc completion 2>/dev/null)
  (( $#whole )) && _describe -t words scc whole && result=0
  (( $#unfinished )) && _describe -t inputs input unfinished -S '' && result=0
  if [[ -n $files ]]; then
    compset -P '*='
    _files && result=0
  fi
  return result
}

if [[ $funcstack[1] == _scc ]]; then _scc "$@"; else compdef _scc scc; fi
