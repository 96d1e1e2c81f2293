# The account's entry in /etc/shadow: its password, and when that and the account end.

is_hash() {
  case $1 in
    *[![:graph:]]* | *:*) return 1 ;;
    [\$!*]*) return 0 ;;
    *) return 1 ;;
  esac
}

check_password_fields() {
  password_hash=${password_hash%"$newline"}
  [ -z "$password_hash" ] || is_hash "$password_hash" ||
    refuse "\`password_hash\` is not the hash of a password" "make one with \`openssl passwd -6\`"
  [ -z "$password_hash" ] || [ -z "$raw_password" ] || refuse "\`password_hash\` and \`raw_password\` are both given" 'keep one'
  case $raw_password in
    *:* | *"$newline"*) refuse "\`raw_password\` has a colon or several lines" ;;
  esac
  [ -z "$expires" ] ||
    expect_form expires "$expires" 'never|[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])' 'a day such as 2030-01-31, or never'
  [ -z "$password_min_days" ] || expect_form password_min_days "$password_min_days" 'none|0|[1-9][0-9]*' 'a number, or none'
  [ -z "$password_max_days" ] || expect_form password_max_days "$password_max_days" 'none|0|[1-9][0-9]*' 'a number, or none'
}

# shadow_part NUMBER
shadow_part() {
  part_of "$(look_up shadow "$name")" "$1"
}

settle_password() {
  local old_hash new_hash="${password_hash:-${raw_password# }}"
  need_root "read the password of $name"
  old_hash=$(shadow_part 2)
  [ "$locked" != true ] || new_hash=!${new_hash#!}
  # A check has not added the account, and the run is to name the same changes.
  [ -z "$entry" ] || [ "$old_hash" != "$new_hash" ] || return 0
  reverse_password "$old_hash"
  change "set the password of $name" "${accounts}_set_password" "$name" "$new_hash"
}

# reverse_password OLD_HASH
reverse_password() {
  if is_hash "$1"; then
    reversed_by user name "$name" password_hash "$1"
  else
    not_reversible "the old password of $name was empty, or of a kind that is no longer set"
  fi
}

# A new account has no password to lock. Without its `!`, one that has none would let anyone in.
settle_lock() {
  local verb=unlock was_locked=true
  [ -n "$entry" ] || return 0
  need_root "read the password of $name"
  case $locked:$(shadow_part 2) in
    true:!* | false:! | false:[!!]* | false:) return 0 ;;
    true:*) verb=lock was_locked=false ;;
  esac
  reversed_by user name "$name" locked "$was_locked"
  change "$verb the password of $name" "${accounts}_${verb}_password" "$name"
}

# days_of DAY prints how many days it is after the start of 1970. The year is taken to begin in March.
days_of() {
  printf '%s\n' "$1" | awk -F- '{
    year = $1 - ($2 <= 2); month = ($2 + 9) % 12
    print 365 * year + int(year / 4) - int(year / 100) + int(year / 400) + int((153 * month + 2) / 5) + $3 - 719469
  }'
}

# settle_age FIELD NUMBER WANTED DAYS WHAT, where NUMBER is its place in the entry, and DAYS is empty for no limit.
settle_age() {
  local old_days
  [ -n "$3" ] || return 0
  need_root "read the password of $name"
  old_days=$(shadow_part "$2")
  [ -z "$entry" ] || [ "$old_days" != "$4" ] || return 0
  if [ "$1" != expires ]; then
    reversed_by user name "$name" "$1" "${old_days:-none}"
  elif [ -z "$old_days" ]; then
    reversed_by user name "$name" expires never
  else
    reversed_by user name "$name" expires "$(date -u -d "@$((old_days * 86400))" +%F)"
  fi
  change "set $5 of $name to $3" "${accounts}_set_age" "$name" "$2" "$4"
}

settle_ageing() {
  local last_day=''
  [ "${expires:-never}" = never ] || last_day=$(days_of "$expires")
  settle_age password_min_days 4 "$password_min_days" "${password_min_days#none}" 'the least age of the password'
  settle_age password_max_days 5 "$password_max_days" "${password_max_days#none}" 'the greatest age of the password'
  settle_age expires 8 "$expires" "$last_day" 'the expiry'
}
