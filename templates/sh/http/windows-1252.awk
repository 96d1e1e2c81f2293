# Prints as UTF-8 the Windows-1252 text whose bytes `od` gives in decimal. iconv may be missing, and refuses five bytes.
BEGIN {
  # The characters for the bytes 128 to 159.
  split("8364 129 8218 402 8222 8230 8224 8225 710 8240 352 8249 338 141 381 143 144 " \
    "8216 8217 8220 8221 8226 8211 8212 732 8482 353 8250 339 157 382 376", high, " ")
}
{
  for (i = 1; i <= NF; i++) {
    code = $i >= 128 && $i < 160 ? high[$i - 127] + 0 : $i + 0
    if (code < 128) printf "%c", code
    else if (code < 2048) printf "%c%c", 192 + int(code / 64), 128 + code % 64
    else printf "%c%c%c", 224 + int(code / 4096), 128 + int(code / 64) % 64, 128 + code % 64
  }
}
