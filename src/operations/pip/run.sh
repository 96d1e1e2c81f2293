. ../../../templates/host/operations/scratch.sh
. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/fetch.sh

# run_lines LINES [WORD...] runs a command whose first words are given one a line.
run_lines() {
  local lines="$1" IFS="$newline"
  shift
  set -f
  # shellcheck disable=SC2086 # One line a word.
  set -- $lines "$@"
  "$@" </dev/null
}

# Prints NAME==VERSION for each package.
installed() {
  run_lines "$program" list --format=freeze --disable-pip-version-check 2>"$scratch/complaint"
}

# With no list, a removal would find nothing to do, and a rollback would remove a package that was only upgraded.
refuse_without_list() {
  needs_earlier_change 'pip cannot list its packages'
  refuse_after_tool 'pip cannot list its packages' "$(cat "$scratch/complaint")"
}

expect_package() {
  [ "$1" = "${1#-}" ] || refuse "an item of \`name\` starts with -, and pip would take it for an option" 'give options apart from the names'
}

# old_version NAME, in which neither case nor the kind of separator counts.
old_version() {
  printf '%s\n' "$before" | name=$1 awk -F == '
    function plain(text) { gsub(/[-_.]+/, "-", text); return tolower(text) }
    plain($1) == plain(ENVIRON["name"]) { print $2 }'
}

# name_reversal NAME. `uninstall` takes few of the options of `install`, so it gets only the one that it needs.
name_reversal() {
  local version consent=''
  version=$(old_version "$1")
  if has_line "$options" --break-system-packages || [ -n "${PIP_BREAK_SYSTEM_PACKAGES-}" ]; then
    consent=--break-system-packages
  fi
  if [ -n "$version" ] && printf '%s\n' "$options" | grep -Eq '(//|:)[^/]*@'; then
    not_reversible "$1 $version would have to come from a URL with a password, which is not recorded"
  elif [ -n "$version" ]; then
    reversed_by pip name "$1==$version" program "$program" directory "$PWD" options "--no-deps${options:+$newline$options}${consent:+$newline$consent}"
  else
    reversed_by pip name "$1" state absent program "$program" ${consent:+options "$consent"}
  fi
}

note_if_installed() {
  local package="${1%%[!A-Za-z0-9_.-]*}"
  [ "$1" = "${1#*/}" ] || refuse "\`name\` cannot be a path or a URL when \`state\` is absent" "give the package's name"
  [ -z "$(old_version "$package")" ] || add_line affected "$package"
}

is_no_folder() {
  [ ! -d "${1%%\[*}" ] || [ "$1" = "${1#*[./]}" ]
}

# Even a dry run would write in such a project's folder, or clone it to where it stays.
builds_in_place() {
  ! each_item "$name" is_no_folder ||
    { printf '%s\n' "$options" && cat "${requirements:-/dev/null}" 2>/dev/null; } | grep -Eq '^(-e|--editable)'
}

# Sets `affected`. The log has the plan even if pip is told to be quiet, and a check must not fill pip's cache.
plan_install() {
  local no_cache=''
  ! is_check || no_cache=--no-cache-dir
  if ! run_lines "$command" --dry-run --log "$scratch/plan" ${no_cache:+"$no_cache"} >"$scratch/output" 2>&1; then
    grep -q 'no such option: --dry-run' "$scratch/output" && obstacle='this pip is too old to tell what it installs' && return
    needs_earlier_change "pip cannot $action"
    refuse_after_tool "cannot $action" "$(cat "$scratch/output")"
  fi
  affected=$(sed -n 's/^[^ ]* Would install //p' "$scratch/plan" | tr ' ' '\n' | sed 's/-[^-]*$//')
  if [ -n "$affected" ] && printf '%s\n' "$options" | grep -Eq '^(-t|--(target|prefix|root)(=|$))'; then
    obstacle='pip installs them in a folder that it does not list'
  fi
}

run_pip() {
  local status=0
  run_lines "$command" >"$scratch/output" 2>&1 || status=$?
  cat "$scratch/output"
  return "$status"
}

[ -n "$name$requirements" ] || exit 0
[ -z "$program" ] || [ -z "$virtualenv" ] || refuse "\`program\` and \`virtualenv\` are both given" 'keep one'
each_item "$name" expect_package
make_scratch
: >"$scratch/output"
[ -z "$umask" ] || umask "$umask"
[ -z "$directory" ] || cd "$directory" 2>/dev/null || refuse_missing "cannot enter $directory"

is_new=false
if [ -z "$virtualenv" ]; then
  program=${program:-pip3}
  need_programs "${program%%"$newline"*}"
else
  program=$virtualenv/bin/pip3
  if [ ! -e "$virtualenv/bin/activate" ]; then
    is_new=true make_with=${make_with:-python3$newline-m${newline}venv}
    need_programs "${make_with%%"$newline"*}"
    keep_old "$virtualenv"
    change "make the virtual environment $virtualenv" run_lines "$make_with" "$virtualenv"
  fi
  [ -x "$program" ] || program=$virtualenv/bin/pip
fi

verb=install
case $state in
  absent) verb=remove words="uninstall$newline-y" ;;
  latest) words="install$newline-U" ;;
  reinstalled) words="install$newline-U$newline--force-reinstall" ;;
  *) words=install ;;
esac
command=$(printf '%s\n' "$program" "$words" "$options" "$name" ${requirements:+-r "$requirements"} | grep .)
action="$verb $(joined "$(shown_url "$name${requirements:+${newline}what $requirements lists}")") with pip"
each_item "$(shown_url "$command")" result_item command
result made_virtualenv "$is_new"

affected='' obstacle=''
before=$(installed) || [ "$is_new" = true ] || refuse_without_list
if [ "$state" = absent ]; then
  each_item "$name" note_if_installed
elif builds_in_place; then
  obstacle='pip cannot tell what it installs without building a project in place'
elif [ "$is_new" = false ]; then
  plan_install
fi
if [ "$is_new" = true ] && [ "$state" != absent ]; then
  needs_no_reversal
  change "$action" run_pip
elif [ -n "$obstacle" ]; then
  not_reversible "$obstacle"
  change "$action" run_pip
elif [ -n "$affected" ]; then
  each_item "$affected" name_reversal
  change "$action" run_pip
fi
result output "$(cat "$scratch/output")"
if has_changed && [ "$(installed)" != "$before" ]; then
  result versions_changed true
else
  result versions_changed false
fi
