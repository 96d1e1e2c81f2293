# shellcheck shell=sh
# Forking bash costs more than most programs do, so a simple command gets no subshell: bash runs `echo` itself, and dash
# starts the programs of a series. `_series` is a shell's count of programs in a row, up to `d` once dash reads its
# input, or `-` where there is no dash. Each send_ function fails when the job must go the usual way after all.

send_builtin() {
  simple_assignments || return
  leave_dash
  printf '%s\n' "$_values$_text 2>&8; _scc_say end \$?; _scc_say end >&8; unset \${!__scc_*}" >&5
}

# Starting dash costs about what it saves on two programs.
send_program() {
  local _assignments=''
  simple_assignments || return
  _assignments=$_r
  case $_series in
    0 | 1) _series_after=$((_series + 1)); return 1 ;;
    2) enter_dash ;;
  esac
  [ -n "$_assignments" ] || { printf '%s\n' "${_values}_scc_run $_text" >&5; return; }
  printf '%s\n' "${_values}_scc_begin ${_text%% *}; $_assignments\$_scc_via $_text </dev/null 2>&8 8>&-; _scc_end \$?" >&5
}

enter_dash() {
  shell_basics
  printf '%s\n' "$_far_enter_dash" "exec 7>&-; $_r; $_far_receiver" "$_far_in_dash" "$_edge" >&5
  _series=d
}

# Gives the job's env as words to stand before its program, if all of the job fits on one plain line.
simple_assignments() {
  local _word='' _assignments=''
  [ "$_series" != - ] && [ "$_input$_cwd$_job_detach" = none ] || return
  [ $((${#_values} + ${#_environment})) -le 2000 ] || return
  case $_values$_environment in *[![:print:]]*) return 1 ;; esac
  eval "set -- $_environment"
  for _word; do
    # A name to take away, one that is no shell variable, or one that a shell acts on itself.
    case ${_word%%=*} in
      "$_word" | [0-9_]* | *[!A-Za-z0-9_]*) return 1 ;;
      PATH | ENV | BASH* | IFS | OPTIND | LINENO | SHLVL | POSIXLY_CORRECT | SHELLOPTS) return 1 ;;
      UID | EUID | PPID | GROUPS | SECONDS) return 1 ;;
    esac
    quote "${_word#*=}"
    _assignments="$_assignments${_word%%=*}=$_r "
  done
  _r=$_assignments
}
