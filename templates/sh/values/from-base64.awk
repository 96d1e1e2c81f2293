function main(   text, letters, count, i, sum, bits, byte, parts, n) {
  text = replaced(replaced(A[1], "-", "+"), "_", "/")
  if (text !~ "^[A-Za-z0-9+/ \t-\r]*=?=?[ \t-\r]*$") refuse("the argument of `fromBase64` is not base64")
  gsub(/[= \t-\r]/, "", text)
  count = split(text, letters, ""); n = 0
  for (i = 1; i <= count; i++) {
    sum = sum * 64 + index("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", letters[i]) - 1
    if (i % 4 == 1) continue
    bits = i % 4 == 2 ? 16 : i % 4 == 3 ? 4 : 1
    byte = int(sum / bits); sum %= bits
    if (!byte) refuse("`fromBase64` gives a NUL byte, which a shell cannot keep", "build the scenario with --target node")
    parts[++n] = CHR[byte]
  }
  give("s" joined(parts, 1, n, ""))
}
