# shellcheck shell=sh
# Compressed answers. curl unpacks a body that was cut short and says nothing, so gzip does it wherever it can.

choose_unpacker() {
  command -v curl >/dev/null || return 0
  if ! command -v gzip >/dev/null || printf %s "$_headers" | grep -qi '^accept-encoding:.*br'; then _curl_unpacks=1; fi
}

# Undoes `_encodings` in `_file`.
unpack_body() {
  local _encoding=''
  [ -n "$_encodings" ] && [ -s "$_file" ] && [ -z "$_curl_unpacks" ] || return 0
  case $_encodings in *br*) ask_again_for_brotli; return ;; esac
  command -v gzip >/dev/null || request_failed 'the body is compressed' 'install gzip' || return
  for _encoding in $_encodings; do
    unpack_layer "$_encoding"
    set -- $?
    [ $(($(wc -c <"$_file.text"))) -le "$_largest_body" ] || refuse_large_body || return
    [ "$1" = 0 ] || request_failed 'the compressed body is damaged' || return
    mv "$_file.text" "$_file" || return
  done
}

# Only curl can unpack it, and must be told before it asks. No other method is safe to repeat.
ask_again_for_brotli() {
  if [ "$_method" != GET ] || ! command -v curl >/dev/null; then
    request_failed 'the body is compressed with br, which needs curl and must be asked for' 'name br in an Accept-Encoding header'
    return
  fi
  _curl_unpacks=1
  send_request && read_headers
}

# unpack_layer ENCODING writes `_file.text`. Servers confuse the names, so the first two bytes decide, as in Node.
unpack_layer() {
  # shellcheck disable=SC2046 # one word a byte
  set -- "$1" $(od -An -tu1 -N2 "$_file") 0
  true >"$_file.text"
  if [ "$2 $3" = '31 139' ]; then
    unpack_gzip <"$_file"
  elif [ $(($2 % 16)) = 8 ] && [ $((($2 * 256 + $3) % 31)) = 0 ]; then
    unpack_zlib
  else
    [ "$1" = deflate ] && unpack_deflate "$_file"
  fi
}

# GZIP can hold options, such as one that passes on what is not compressed.
unpack_gzip() {
  rm -f "$_file.whole"
  { GZIP='' gzip -dc 2>/dev/null && true >"$_file.whole"; } | head -c $((_largest_body + 1)) >"$_file.text"
  [ -e "$_file.whole" ]
}

# zlib's format is two bytes, a deflate stream, and a checksum of four.
unpack_zlib() {
  local _size=''
  _size=$(($(wc -c <"$_file")))
  [ "$_size" -gt 6 ] || return
  tail -c +3 "$_file" | head -c $((_size - 6)) >"$_file.stream"
  unpack_deflate "$_file.stream" || return
  [ "$(od -An -v -tu1 "$_file.text" | awk "$_awk_adler")" = "$(tail -c 4 "$_file" | od -An -tx1 | tr -d ' \n')" ]
}

# unpack_deflate FILE. gzip takes such a stream between a header and a trailer, which follows from the text. So the first
# pass gets the text, and the second, with the right trailer, proves that the stream was whole.
unpack_deflate() {
  printf '\0\0\0\0\0\0\0\0' >"$_file.trailer"
  as_gzip "$1" | unpack_gzip
  GZIP='' gzip -c <"$_file.text" | tail -c 8 >"$_file.trailer"
  as_gzip "$1" | unpack_gzip
}

as_gzip() {
  printf '\037\213\010\0\0\0\0\0\0\003'
  cat "$1" "$_file.trailer" 2>/dev/null
}
