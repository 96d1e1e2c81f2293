# cause_from_dnf OUTPUT prints one line.
cause_from_dnf() {
  printf '%s\n' "$1" | awk '
    /^(Error|No match|Failed)|^ +(Problem|- )|needs .* more space/ && !/^Error:? *(Summary)?$/ && count++ < 4 {
      sub(/^(Error:)? *(- )?/, "")
      cause = cause (cause == "" ? "" : "; ") $0
    }
    NF { last = $0 }
    END { print (cause == "" ? last : cause) }'
}
