# fetch_url URL SECONDS [HEADERS [BODY]] prints the body of a successful answer, and otherwise the reason on stderr. Only
# curl takes headers, one a line, and a body to POST. Neither .curlrc nor wgetrc may switch off the check of certificates.
fetch_url() {
  if has_program curl; then
    # The URL may hold a password, so it stays out of the arguments.
    {
      printf '%s\n' "$1" ${3:+"$3"} | sed 's/["\\]/\\&/g; 1s/.*/url = "&"/; 1!s/.*/header = "&"/'
      [ "$#" -lt 4 ] || printf 'data-raw = "%s"\n' "$(printf '%s\n' "$4" | sed 's/["\\]/\\&/g; $!s/$/\\n/' | tr -d '\n')"
    } | curl --disable --config - --globoff --fail --silent --show-error --location --max-time "$2"
  elif wget --version >/dev/null 2>&1; then
    printf '%s\n' "$1" | wget --check-certificate --no-verbose --tries=1 --timeout="$2" -O - -i -
  else
    timeout "$2" wget -q -O - "$1"
  fi
}

need_program_that_fetches() {
  has_program wget || need_programs curl
}

# Prints the URL without its user and password.
shown_url() {
  printf '%s\n' "$1" | sed 's|//[^/]*@|//|'
}
