# shellcheck shell=sh
# A host's `private_key`.

locate_key() {
  case $_key in
    '') return 0 ;;
    *'PRIVATE KEY'*) add_secret "$_key" && return 0 ;;
  esac
  host_field "$_number" private_key_base || return
  if locate_on_disk "$_key" "$_r" "$_r"; then _key=$_r; else [ -z "$_error" ]; fi
}

# ssh is given the path only of a key that it will accept. Any other goes to an agent of our own, through a pipe: the
# key's own text, a file that others can read, or one whose line ends were lost.
read_key() {
  local _line=''
  case $_key in
    '') return 0 ;;
    *'PRIVATE KEY'*) _key_text=$_key ;;
    *)
      [ -f "$_key" ] && [ -r "$_key" ] || host_fault "cannot read the key $_key: there is no such file, or it is closed to this user" 'check private_key' || return
      IFS= read -r _line <"$_key"
      case $(ls -lLn "$_key"):$_line in
        ????------*:-----BEGIN*PRIVATE\ KEY-----) [ ${#_line} -gt 40 ] || return 0 ;;
        *:ssh-* | *:ecdsa-* | *:sk-*) return 0 ;;
      esac
      _key_text=$(cat "$_key")
      ;;
  esac
  _key_text=$(printf '%s\n' "$_key_text" | awk "$_awk_private_key") ||
    host_fault "cannot use the key of $_name: it holds no whole private key" \
      'private_key takes a whole key in OpenSSH, PEM or PKCS#8 form, from its BEGIN line to its END line'
}
