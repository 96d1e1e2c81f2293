# Prints in hexadecimal the checksum that zlib's format has (RFC 1950), of the bytes that `od` gives in decimal.
BEGIN { low = 1 }
{
  for (i = 1; i <= NF; i++) {
    low = (low + $i) % 65521
    high = (high + low) % 65521
  }
}
END { printf "%04x%04x", high, low }
