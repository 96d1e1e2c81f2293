# Turns a step's fields into variables. The calls are written from the operation's definition, by host-scripts.ts.
# shellcheck disable=SC3043 # Operations may use `local`.
# shellcheck disable=SC2154 # answers.sh sets `newline`.

login_home=${_scc_home:-$HOME}

# take_field NAME TYPE [CHOICE...] sets the variable NAME, to nothing if the step leaves the field out.
# A field that is given but empty is refused, so that no operation has to fear one. Only a list may have no items.
take_field() {
  local field_name="$1" field_type="$2" field_value='' is_given=''
  shift 2
  eval "field_value=\${__scc_field_$field_name-} is_given=\${__scc_field_$field_name+yes}"
  [ -z "$is_given" ] || [ -n "$field_value" ] || [ "$field_type" = list ] || refuse "\`$field_name\` is empty"
  if [ -n "$is_given" ] && [ $# -gt 0 ] && ! is_one_of "$field_value" "$@"; then
    refuse "\`$field_name\` cannot be \"$field_value\"" "write one of: $*"
  fi
  "take_$field_type"
  eval "$field_name=\$field_value"
}

# take_TYPE checks `field_value`, and puts it in its usual form.
take_text() {
  :
}

take_command() {
  :
}

take_code() {
  :
}

take_secret() {
  :
}

# One item a line, for `each_item`. The controller ends each with a newline, so that an empty item shows.
take_list() {
  case $newline$field_value in
    *"$newline$newline"*) refuse "\`$field_name\` has an empty item" ;;
  esac
  field_value=${field_value%"$newline"}
}

# Without zeros in front, which the shell would take for octal.
take_integer() {
  case $field_value in
    *[!0-9]* | ????????????????*) refuse "\`$field_name\` cannot be \"$field_value\"" 'write a whole number' ;;
  esac
  while [ "$field_value" != "${field_value#0?}" ]; do
    field_value=${field_value#0}
  done
}

# Its usual form is whole seconds, which need no awk.
take_duration() {
  local written="$field_value"
  case $written in
    '' | [1-9] | [1-9][0-9] | [1-9][0-9][0-9]) return 0 ;;
  esac
  need_programs awk
  field_value=$(duration=$written awk 'BEGIN {
    rest = ENVIRON["duration"]
    gsub(/ /, "", rest)
    if (rest ~ /^[0-9.]+$/) rest = rest "s"
    size["ms"] = 1; size["s"] = 1000; size["m"] = 60000; size["h"] = 3600000; size["d"] = 86400000
    while (match(rest, /^[0-9]+([.][0-9]+)?(ms|[smhd])/)) {
      count = unit = substr(rest, 1, RLENGTH)
      rest = substr(rest, RLENGTH + 1)
      sub(/[a-z]+$/, "", count)
      sub(/^[0-9.]+/, "", unit)
      total += count * size[unit]
    }
    if (rest != "" || total <= 0) exit 1
    printf "%d", (total + 999) / 1000
  }') || refuse "\`$field_name\` cannot be \"$written\"" 'write seconds, or a text such as "30s", "2m" or "1h30m"'
}

# An absolute path cannot be taken for an option. A / at its end would make programs follow a link.
take_path() {
  expand_home
  case $field_value in
    '' | /*) ;;
    *) field_value=${PWD%/}/$field_value ;;
  esac
  while [ "$field_value" != / ] && [ "$field_value" != "${field_value%/}" ]; do
    field_value=${field_value%/}
  done
}

# It is a path on this host only if the controller has not said what it holds.
take_source() {
  [ -n "${__scc_source_kind-}" ] || take_path
}

take_target() {
  expand_home
}

take_boolean() {
  case $field_value in
    '') ;;
    true | True | TRUE) field_value=true ;;
    false | False | FALSE) field_value=false ;;
    *) refuse "\`$field_name\` cannot be \"$field_value\"" 'write true or false' ;;
  esac
}

take_mode() {
  local digits="${field_value#0o}"
  [ -n "$field_value" ] || return 0
  case $digits in
    [0-7][0-7][0-7]) field_value=0$digits ;;
    [0-7][0-7][0-7][0-7]) field_value=$digits ;;
    0[0-7][0-7][0-7][0-7]) field_value=${digits#0} ;;
    *) refuse "\"$field_value\" is not a file mode" 'write three or four octal digits, such as "0644"' ;;
  esac
}

take_permissions() {
  local clauses="$field_value," clause
  case $field_value in
    *[-+=]*) ;;
    *) take_mode && return ;;
  esac
  while [ -n "$clauses" ]; do
    clause=${clauses%%,*} clauses=${clauses#*,}
    case ${clause%%[-+=]*}:$clause in
      *[!ugoa]*:*[-+=]* | *:*[!-+=ugoarwxXst]* | *[-+=]*a* | "$clause:$clause")
        refuse "\"$field_value\" is not a file mode" 'write octal digits, or letters such as u=rwX,go-w'
        ;;
    esac
  done
}

# It also sets NAME_user and NAME_group, either of which may be empty.
take_owner() {
  case $field_value in
    : | -* | *:*:*) refuse "\"$field_value\" is not an owner" 'write user, user:group or :group' ;;
  esac
  # To `chown`, "user:" would mean that user's own group.
  field_value=${field_value%:}
  case $field_value in
    *:*) eval "${field_name}_user=\${field_value%:*} ${field_name}_group=\${field_value#*:}" ;;
    *) eval "${field_name}_user=\$field_value ${field_name}_group=" ;;
  esac
}

# within_range NAME LEAST MOST
within_range() {
  local field_value=''
  eval "field_value=\$$1"
  [ -z "$field_value" ] || { [ "$field_value" -ge "$2" ] && [ "$field_value" -le "$3" ]; } ||
    refuse "\`$1\` must be from $2 to $3, not $field_value"
}

# is_given NAME tells a list with no items from a field that the step leaves out.
is_given() {
  eval "[ -n \"\${__scc_field_$1+yes}\" ]"
}

# each_item LIST COMMAND... runs the command for each item, which is its last argument, until one fails.
each_item() {
  local items_left="${1:+$1$newline}"
  shift
  while [ -n "$items_left" ]; do
    "$@" "${items_left%%"$newline"*}" || return
    items_left=${items_left#*"$newline"}
  done
}

# only_with NAME required|optional CONDITION OTHER VALUE...: the field NAME needs the field OTHER to have one of the
# values, which CONDITION says in words.
only_with() {
  local field_name="$1" field_need="$2" field_condition="$3" field_value='' other_value=''
  eval "field_value=\$$1 other_value=\$$4"
  shift 4
  if ! is_one_of "$other_value" "$@"; then
    [ -z "$field_value" ] || refuse "\`$field_name\` has no effect here" "it needs $field_condition"
  elif [ "$field_need" = required ] && [ -z "$field_value" ]; then
    refuse "$field_condition needs \`$field_name\`"
  fi
}

# is_one_of TEXT CHOICE...
is_one_of() {
  local wanted="$1" choice
  shift
  for choice; do
    [ "$choice" != "$wanted" ] || return 0
  done
  return 1
}

# `~` is the login user's home, under sudo too.
expand_home() {
  case $field_value in
    \~ | \~/*)
      [ -n "$login_home" ] || refuse "the login user has no home, so $field_value names nothing"
      field_value=$login_home${field_value#?}
      ;;
  esac
}
