# The words for this host's `stat`. status.ts reads what it then prints.
status_option=-c status_format='%f|%u|%g|%U|%G|%s|%i|%d|%h|%b|%o|%X %x|%Y %y|%Z %z'

# Changes them where `stat` is that of a BSD.
adapt_to_stat() {
  stat -c %f / >/dev/null 2>&1 || status_option=-f status_format='%Xp|%u|%g|%Su|%Sg|%z|%i|%d|%l|%b|%k|%a|%m|%c'
}

# print_status [-L] PATH
print_status() {
  stat "$status_option" "$status_format" "$@" 2>/dev/null && return
  adapt_to_stat
  stat "$status_option" "$status_format" "$@"
}
