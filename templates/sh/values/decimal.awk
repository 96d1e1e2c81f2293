function printed(text,   number, digits, shown, parts) {
  if (text !~ /^[ \t\r\n]*[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?[ \t\r\n]*$/) return ""
  sub(/^[ \t\r\n]*/, "", text)
  number = text + 0
  if (number == 0) return "0"
  for (digits = 0; digits < 16 && sprintf("%." digits "e", number) + 0 != number; digits++) ;
  if (split(sprintf("%." digits "e", number), parts, "e") < 2) return ""
  if (parts[2] + 0 < -6 || parts[2] + 0 > 20) return parts[1] "e" (parts[2] + 0 > 0 ? "+" : "") (parts[2] + 0)
  return sprintf("%." (digits > parts[2] + 0 ? digits - parts[2] : 0) "f", number)
}
# Whole numbers that a float would round are told apart by their digits.
function order(a, b,   sign) {
  if (a + 0 != b + 0 || (a + 0 < 9e15 && -a < 9e15)) return (a + 0 > b + 0) - (a + 0 < b + 0)
  if (a ~ /[.eE]/) a = sprintf("%.0f", a)
  if (b ~ /[.eE]/) b = sprintf("%.0f", b)
  sign = a ~ /^-/ ? -1 : 1
  sub(/^[+-]?0*/, "", a); sub(/^[+-]?0*/, "", b)
  if (length(a) != length(b)) return length(a) > length(b) ? sign : -sign
  return "x" a == "x" b ? 0 : "x" a > "x" b ? sign : -sign
}
function parsed(text, radix,   sign, i, digit, sum) {
  sub(/^[ \t\r\n]*/, "", text)
  sign = text ~ /^-/ ? "-" : ""
  sub(/^[+-]/, "", text)
  if ((!radix || radix == 16) && sub(/^0[xX]/, "", text)) radix = 16
  if (!radix) radix = 10
  for (i = 1; i <= length(text); i++) {
    digit = index("0123456789abcdefghijklmnopqrstuvwxyz", tolower(substr(text, i, 1)))
    if (!digit || digit > radix) break
    sum = sum * radix + digit - 1
  }
  if (i == 1 || radix < 2 || radix > 36) refuse("`parseInt` gives NaN, which is not a usable number")
  if (sum > 9007199254740991) refuse("this number is too long for the shell target", "build the scenario with --target node")
  return "n" (sum ? sign : "") sprintf("%.0f", sum)
}
function main() { give(A[1] == "print" ? printed(A[2]) : A[1] == "parse" ? parsed(A[2], A[3] + 0) : order(A[2], A[3])) }
