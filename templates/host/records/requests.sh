# All that a controller asks of a host's records: this calls request_$__scc_request. README.md lists them.
# A failure has its cause on stderr.
# shellcheck disable=SC2016,SC2317 # The single quotes hold awk, and the last line calls the functions.
# shellcheck disable=SC2034 # put-file.sh wants these set.
destination='' mode='' user='' group='' is_fetch='' encoding=raw
. ./versions.sh

# In the login user's part: the run is about to act as $__scc_other_account.
request_account() {
  make_run
  printf 'account %s\n' "${__scc_other_account:?}" >>"$run_folder/about"
}

# Prints a line if there is no account $__scc_other_account, as after a rollback that has removed it.
request_is_gone() {
  id "${__scc_other_account:?}" >/dev/null 2>&1 || echo gone
}

# Records $__scc_what as the change of $__scc_job, with one reversal of $__scc_kind and $__scc_text. It takes the
# place of an earlier note for that job. With no kind, nothing does.
request_note() {
  if [ -n "${__scc_kind-}" ]; then
    add_reversal "$__scc_kind"
    printf '%s\n' "${__scc_text-}" >"$reversal/text" || exit
  fi
  find_run || return 0
  rm -rf "${run_folder:?}/${__scc_job:?}.1" || exit
  [ -z "${__scc_kind-}" ] || begin_change "${__scc_what?}"
}

# $__scc_now is the controller's time in milliseconds.
request_undoing() {
  remove_marks
  ! find_run || date -u "+undone %Y-%m-%d %H:%M:%S UTC%nundone-at ${__scc_now:?}" >>"$run_folder/about"
}

# Prints a line if the run has been undone, even in part, or another has been since it began.
request_was_undone() {
  find_records || return 0
  name_run_folder
  grep -s '^undone ' "$run_folder/about"
  cat "$records"/runs/*/about 2>/dev/null | awk -v began="${__scc_run%%-*}" '$1 == "undone-at" && $2 > began + 0'
}

# Ends a run that keeps no history. With $__scc_is_needed it holds something that could not be put back, and stays for
# a month, like the records of a killed run.
request_forget() {
  find_run || return 0
  [ -n "${__scc_is_needed-}" ] || remove_all "$run_folder" || exit
  for run_folder in "$records"/runs/*; do
    if [ -n "$(find "$run_folder" -prune -mtime +30 2>/dev/null)" ] && ! grep -qs '^by ' "$run_folder/about"; then
      remove_all "$run_folder"
    fi
  done
}

# Ends a run as $__scc_ending, and removes all but the newest $__scc_keep. Its input is the lists.
request_close() {
  lists=$(cat)
  surplus=$(printf '%s\n' "$lists" | read_lists '
    END {
      if (!(ENVIRON["SCC_RUN"] in ranks)) print ENVIRON["SCC_RUN"]
      for (number = ENVIRON["SCC_KEEP"] + 1; number <= run_count; number++)
        if (unread_account(runs[number]) == "" && runs[number] != ENVIRON["SCC_RUN"]) print runs[number]
    }') || exit
  find_records || return 0
  mark_version "$lists"
  printf '%s\n' "$surplus" | while IFS= read -r surplus_run; do
    [ -z "$surplus_run" ] || remove_run "$surplus_run" || exit
  done || exit
  find_run || return 0
  remove_all "$run_folder"/draft.*
  note_ending
}

# Without its `about` a run is not listed, so half of one never passes for the whole.
remove_run() {
  as_file_name "$1"
  rm -f "$records/runs/$file_name/about" && remove_all "$records/runs/$file_name"
}

# A command may have changed a file after the step that wrote it, so the paths are looked at once more.
note_ending() {
  touched=$(for states in "$run_folder"/[0-9]*/*/after; do
    [ ! -e "$states" ] || ! grep -q contents "${states%/*}/kind" || print_touched "${states%/*}"
  done)
  if [ -n "$touched" ]; then
    write_whole "$run_folder/ended" "$touched$newline$(printf '%s\n' "$touched" | print_states)" || exit
  fi
  printf 'ended %s\n' "${__scc_ending:?}" >>"$run_folder/about"
}

umask 077
cd / || exit
"request_${__scc_request:?}"
