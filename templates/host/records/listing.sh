# The requests that show a host's runs. Each account lists its own records. The controller joins the lists, and gives
# them to the requests that need the whole, on their input.
# shellcheck disable=SC2016 # The single quotes hold awk.
. ./reversing.sh

request_list() {
  printf 'list %s %s\n' "$(id -un)" "${__scc_account:--}"
  find_records || return 0
  for mark in "$records"/versions/*; do
    [ ! -s "$mark" ] || sed 's/^order/mark/' "$mark"
  done
  for run_folder in "$records"/runs/*; do
    [ ! -s "$run_folder/about" ] || print_run
  done
}

print_run() {
  echo part
  while IFS= read -r line; do
    # The records of an account that has been removed have gone with it.
    case $line in
      'account '*) id "${line#* }" >/dev/null 2>&1 || continue ;;
    esac
    printf '%s\n' "$line"
  done <"$run_folder/about"
  for change in "$run_folder"/[0-9]*; do
    { IFS= read -r what <"$change/what"; } 2>/dev/null || continue
    printf 'change %s %s\n' "${change##*/}" "$what"
    for folder in "$change"/*/; do
      read_reversal "$folder"
      printf 'reversal %s %s\n' "$reversal_kind" "$outcome"
      ! is_due || print_needs
    done
  done
}

# What a bundle must have to perform the reversal.
print_needs() {
  case $reversal_kind in
    operation | operation-again)
      echo "needs operation $operation"
      for field in "$reversal"/fields/*; do
        [ ! -e "$field" ] || echo "needs field $operation.${field##*/}"
      done
      ;;
    steps | steps-again) sed -n '/^needs /p' "$reversal/text" ;;
  esac
}

# Reads the lists. In END, `runs` has the host's runs with a history, newest first, and `marked` the versions in its
# marks, by their runs.
# Hosts of one scenario may share a machine, so the runs of $__scc_other_hosts are left out.
list_rules='
  BEGIN { OFS = "\t" }
  { text = substr($0, length($1) + 2) }
  $1 == "list" {
    is_repeated = $2 in is_listed
    is_listed[$2] = is_listed[$3] = 1
    account = $3
  }
  is_repeated { next }
  $1 == "mark" {
    mark = substr(text, length($2 $3) + 3)
    if (!is_other_host(substr(mark, index(mark, ".") + 1))) { marked[mark] = $3; mark_order[mark] = $2 + 0 }
  }
  $1 == "order" { part_order = $2 + 0 }
  $1 == "run" {
    run = text
    if (!(run in order)) order[run] = part_order
    has_part[run, account] = 1
  }
  # The part of the login user is made first, so its place among the runs counts.
  $1 == "login" { order[run] = part_order }
  $1 ~ /^(time|host|by|product|version|bundle|entry|inputs|login|ended|undone)$/ && (!((run, $1) in about) || $1 == "ended") { about[run, $1] = text }
  $1 == "account" { accounts[run] = accounts[run] " " $2 }
  $1 == "change" {
    change = run SUBSEP (++change_count[run])
    split($2, numbers, ".")
    job[change] = numbers[1] + 0; place[change] = numbers[1] * 100000 + numbers[2]
    account_of[change] = account
    what[change] = substr(text, length($2) + 2)
  }
  $1 == "reversal" {
    kinds[change] = kinds[change] " " $2 " "
    if ($2 != "nothing") outcomes[change] = outcomes[change] " " $3
    if ($2 == "commit" && job[change] > committed[run]) committed[run] = job[change]
    if ($3 != "due") has_reversed[run] = 1
    if ($2 !~ /^(command|commit|nothing)$/) has_changed[run] = 1
  }
  $1 == "needs" { needs[change] = needs[change] text "\n" }

  # sort_by KEYS SORTED puts the indices of KEYS in SORTED, the one with the highest key first, and gives their count.
  function sort_by(keys, sorted,   name, count, at) {
    for (name in keys) {
      for (at = ++count; at > 1 && keys[sorted[at - 1]] < keys[name]; at--) sorted[at] = sorted[at - 1]
      sorted[at] = name
    }
    return count + 0
  }
  function sort_changes(run, sorted,   at, places) {
    for (at = 1; at <= change_count[run]; at++) places[run, at] = place[run, at]
    return sort_by(places, sorted)
  }
  function is_other_host(name) { return index("\n" ENVIRON["SCC_OTHER_HOSTS"] "\n", "\n" name "\n") }
  function unread_account(run,   names, at) {
    for (at = split(accounts[run], names, " "); at; at--) if (!(names[at] in is_listed)) return names[at]
    return ""
  }
  function is_due(change, run) { return job[change] > committed[run] && outcomes[change] ~ /due|failed/ }
  # A command that may have changed nothing, or a restart, is no reason to undo a run, unless it has failed in an undo.
  function stands(run,   at) {
    for (at = 1; at <= change_count[run]; at++) {
      if (!is_due(run SUBSEP at, run)) continue
      if (kinds[run, at] !~ /^ (command|steps-again|operation-again) $/ || outcomes[run, at] ~ /failed/) return 1
    }
    return 0
  }
  END {
    for (run in order)
      if ((run, "by") in about && !is_other_host(about[run, "host"]) && (run in has_changed || unread_account(run) != ""))
        ranks[run] = order[run]
    run_count = sort_by(ranks, runs)
  }
'

# read_lists RULES
read_lists() {
  SCC_OTHER_HOSTS=${__scc_other_hosts-} SCC_RUN=${__scc_run-} SCC_KNOWN=${__scc_known-} SCC_KEEP=${__scc_keep-} \
    SCC_VERSION=${__scc_version-} SCC_AS_ROWS=${__scc_as_rows-} awk "$list_rules$1"
}

# The text of --history. With $__scc_as_rows it gives the same to a view, with tabs between the fields:
#   run TIME ENDING, and after it   fact NAME TEXT,   change STATE WHAT,   note - TEXT
request_history() {
  read_lists '
    BEGIN { as_rows = ENVIRON["SCC_AS_ROWS"] != "" }
    function tell(tag, label, value, line) {
      if (as_rows) print tag, label, value
      else print line
    }
    function print_line(label, value) { if (value != "") tell("fact", label, value, sprintf("    %-8s", label) value) }
    function print_change(change, state) {
      tell("change", state, what[change], "    - " what[change] (state == "" ? "" : " (" state ")"))
    }
    function state_of(change, run) {
      if (kinds[change] ~ /commit/ || outcomes[change] == "") return ""
      if (outcomes[change] ~ /failed|abandoned/) return "not reversed"
      if (outcomes[change] ~ /due/) return kinds[change] ~ /obstacle|command/ ? "cannot be reversed" : ""
      return kinds[change] ~ /^ [a-z]*-again $/ ? "" : "reversed"
    }
    function print_run(run,   sorted, at, ending, note) {
      ending = (run, "ended") in about ? about[run, "ended"] : "unfinished"
      if ((run, "undone") in about) ending = ending (stands(run) ? ", partly undone " : ", undone ") about[run, "undone"]
      tell("run", about[run, "time"], ending, "  " about[run, "time"] "  " ending)
      if ((run, "product") in about) print_line("product", about[run, "product"] " " about[run, "version"])
      print_line("by", about[run, "by"] ((run, "login") in about ? ", logged in as " about[run, "login"] : ""))
      print_line("bundle", about[run, "bundle"])
      print_line("entry", about[run, "entry"])
      print_line("inputs", about[run, "inputs"])
      for (at = sort_changes(run, sorted); at; at--) print_change(sorted[at], state_of(sorted[at], run))
      note = "The changes that " unread_account(run) " made cannot be read."
      if (unread_account(run) != "") tell("note", "-", note, "    " note)
    }
    END {
      for (number = 1; number <= run_count; number++) print_run(runs[number])
      if (!run_count && !as_rows) print "  No run has been recorded."
    }'
}

# Says how to undo the newest run that still stands:
#   run RUN TIME             that run, or nothing at all
#   beneath RUN              an earlier one
#   fault TEXT               why it cannot be undone
#   mark RUN                 a run whose mark of a version goes with it
#   secret NAME              a secret that its steps need
#   job NUMBER ACCOUNT RUN   what to reverse or repeat, in this order. A later run's job has only repetitions
# $__scc_known has the lines `operation NAME` and `field OPERATION.NAME` for all that the bundle can perform.
request_plan() {
  read_lists '
    function described(need) { return need ~ /^(operation|field) / ? "the " need ", which this bundle lacks" : need }
    function print_needs(change,   lines, at) {
      for (at = split(needs[change], lines, "\n") - 1; at > 0; at--) {
        if (lines[at] ~ /^secret /) print "secret", substr(lines[at], length("secret ") + 1)
        else if (!index("\n" ENVIRON["SCC_KNOWN"] "\n", "\n" lines[at] "\n"))
          print "fault", "the reversal of \"" what[change] "\" needs " described(lines[at])
      }
    }
    function print_jobs(run, is_undone,   sorted, count, at, change) {
      count = sort_changes(run, sorted)
      for (at = 1; at <= count; at++) {
        change = sorted[at]
        if (kinds[change] ~ /-again/ ? job[change] <= committed[run] : !is_undone || !is_due(change, run)) continue
        print_needs(change)
        if (!is_planned[run, job[change]]++) print "job", job[change], account_of[change], run
      }
    }
    # A run that did not end well may have left its handlers to the later ones, up to the first that did.
    function print_plan(number,   run, later, mark) {
      run = runs[number]
      print "run", run, about[run, "time"]
      if (unread_account(run) != "") print "fault", "the records of " unread_account(run) " cannot be read"
      else if (!stands(run)) print "fault", "the run of " about[run, "time"] " has passed a `commit`"
      for (mark in marked) if (mark_order[mark] >= order[run]) print "mark", mark
      later = number
      while (later > 1 && about[runs[later], "ended"] != "ok") later--
      for (; later <= number; later++) print_jobs(runs[later], later == number)
    }
    END {
      for (number = 1; number <= run_count; number++) {
        run = runs[number]
        if (has_chosen) print "beneath", run
        else if (has_chosen = stands(run) || committed[run] || unread_account(run) != "") print_plan(number)
      }
    }'
}
