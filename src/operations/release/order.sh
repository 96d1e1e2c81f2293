# ROOT/.releases, since the times of folders do not say which release came first. Its first line is its format. Then
# comes `release DIGEST NAME` for each, oldest first, and `previous NAME` for the one that was current before.

ORDER_FORMAT='scc releases 1'

read_order() {
  order_file=$root/.releases order=$ORDER_FORMAT
  [ -e "$order_file" ] || return 0
  order=$(cat "$order_file" 2>&1) || refuse_after_tool "cannot read $order_file" "$order"
  [ "${order%%"$newline"*}" = "$ORDER_FORMAT" ] ||
    refuse "$order_file is not in a format that this scc knows" 'use a later scc, or remove that file'
}

# order_without START [END] prints its lines, but for those that have both.
order_without() {
  printf '%s\n' "$order" | while IFS= read -r line; do
    case $line in
      "$1"*"${2-}") ;;
      *) printf '%s\n' "$line" ;;
    esac
  done
}

is_listed_with_digest() {
  case $order$newline in
    *"${newline}release $digest $name$newline"*) return 0 ;;
    *) return 1 ;;
  esac
}

list_as_newest() {
  order=$(order_without 'release ' " $name")${newline}release\ $digest\ $name
}

# list_as_previous NAME, which may be empty.
list_as_previous() {
  order=$(order_without 'previous ')${1:+${newline}previous $1}
}

listed_previous() {
  printf '%s\n' "$order" | sed -n 's/^previous //p'
}

# It runs under `with_beside`. Unlike the printf of some shells, cat says why it cannot write.
write_order() {
  printf '%s\n' "$order" | cat >"$beside/.releases" && mv -f "$beside/.releases" "$root/"
}

# Prints the names of the releases, newest first. Those that something else has made count as the oldest.
print_releases() {
  {
    printf '%s\n' "$order" | awk '$1 == "release" { names[++count] = $3 } END { while (count) print names[count--] }'
    ls -t "$releases" 2>/dev/null
  } | awk '!is_printed[$0]++'
}
