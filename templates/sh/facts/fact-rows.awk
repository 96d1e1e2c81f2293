# Reads what templates/host/facts/gather.sh prints, where the format is described, and calls keep_fact with each fact.
function cell_value(cell,   texts, count, i) {
  if (cell !~ /^c/) return cell
  count = split(substr(cell, 2), texts, ",")
  for (i = 1; i <= count; i++) texts[i] = "s" texts[i]
  return listed(texts, count)
}
function row_value(cells, first, last,   words, i) {
  if (first == last) return cell_value(cells[first])
  for (i = first; i < last; i += 2) words = words " " quoted(cells[i]) " " quoted(cell_value(cells[i + 1]))
  return "t" words
}
function fact_value(shape, lines, first, last,   cells, size, parts, count, place, i) {
  for (i = first; i <= last; i++) {
    size = split(lines[i], cells, "\t")
    if (shape != "table") parts[++count] = row_value(cells, 2, size)
    else {
      if (!(cells[2] in place)) place[cells[2]] = ++count
      parts[place[cells[2]]] = " " quoted(cells[2]) " " quoted(row_value(cells, 3, size))
    }
  }
  return shape == "table" ? "t" joined(parts, 1, count, "") : shape == "list" ? listed(parts, count) : parts[1]
}
function main(   lines, count, heading, at, last) {
  count = split(A[1], lines, "\n")
  for (at = 1; at < count; at = last + 1) {
    split(lines[at], heading, " ")
    for (last = at; lines[last + 1] ~ /^\t/; ) last++
    printf "keep_fact %s %s\n", quoted(heading[1]), quoted(fact_value(heading[2], lines, at + 1, last))
  }
}
