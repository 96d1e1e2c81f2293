# Base64 and percent-encoding, of bytes.
function base64(text,   digits, bytes, count, i, sum, parts, n) {
  digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
  count = split(text, bytes, ""); n = 0
  for (i = 1; i <= count; i += 3) {
    sum = ORD[bytes[i]] * 65536 + ORD[bytes[i + 1]] * 256 + ORD[bytes[i + 2]]
    parts[++n] = substr(digits, int(sum / 262144) + 1, 1) substr(digits, int(sum / 4096) % 64 + 1, 1) \
      (i < count ? substr(digits, int(sum / 64) % 64 + 1, 1) : "=") \
      (i + 1 < count ? substr(digits, sum % 64 + 1, 1) : "=")
  }
  return joined(parts, 1, n, "")
}
function percent(text, kept,   bytes, count, i) {
  count = split(text, bytes, "")
  for (i = 1; i <= count; i++)
    if (bytes[i] !~ /[A-Za-z0-9]/ && !index(kept, bytes[i])) bytes[i] = sprintf("%%%02X", ORD[bytes[i]])
  return joined(bytes, 1, count, "")
}
