# Runs apt-get so that it asks nothing. In: $lock_timeout, in seconds.

# Another package manager may hold any of apt's three locks, and apt itself waits for only one of them.
run_apt() {
  local output deadline=$(($(date +%s) + ${lock_timeout:-600}))
  until output=$(may_start_daemons apt_without_questions "$@"); do
    case $output in
      *'E: Could not get lock'*) [ "$(date +%s)" -lt "$deadline" ] && sleep 1 && continue ;;
    esac
    printf '%s\n' "$output"
    cause_from_apt "$output"
    return 1
  done
  printf '%s\n' "$output"
}

# Pattern-Only keeps a name with a dot or a plus from being taken for a regular expression.
apt_without_questions() {
  DEBIAN_FRONTEND=noninteractive APT_LISTCHANGES_FRONTEND=none UCF_FORCE_CONFFOLD=1 NEEDRESTART_MODE=l \
    apt-get --quiet --yes -o APT::Cmd::Pattern-Only=true -o Dpkg::Use-Pty=false \
    -o Dpkg::Options::=--force-confdef -o Dpkg::Options::=--force-confold "$@"
}

# cause_from_apt OUTPUT prints one line. apt's own last one often says only that dpkg failed.
cause_from_apt() {
  printf '%s\n' "$1" | awk '
    function add(text) { gsub(/^ +| +$/, "", text); if (count++ < 4) cause = cause (cause == "" ? "" : "; ") text }
    failed != "" { add(failed $0); failed = "" }
    /^dpkg: error processing / { failed = $5 ":" }
    /^ .*(Depends|Conflicts|Breaks): / { add($0) }
    /^E: / && !(count && /Sub-process|Unable to correct|Unable to acquire/) { add(substr($0, 4)) }
    NF { last = $0 }
    END { print (cause == "" ? last : cause) }'
}
