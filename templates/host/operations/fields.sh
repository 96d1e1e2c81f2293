# Turns a step's fields into variables. The calls are written from the operation's definition, by host-scripts.ts.
# shellcheck disable=SC3043 # Operations may use `local`.

login_home=${_scc_home:-$HOME}

# take_field NAME TYPE [CHOICE...] sets the variable NAME, to nothing if the step leaves the field out.
# A field that is given but empty is refused, so that no operation has to fear one.
take_field() {
  local field_name="$1" field_type="$2" field_value='' is_given=''
  shift 2
  eval "field_value=\${__scc_field_$field_name-} is_given=\${__scc_field_$field_name+yes}"
  [ -z "$is_given" ] || [ -n "$field_value" ] || refuse "\`$field_name\` is empty"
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
