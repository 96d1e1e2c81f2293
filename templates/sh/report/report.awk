# Makes a report of the scenario's name and the run's events. Values stay JSON text throughout.
function value_size(text,   at, depth) {
  at = 0
  do {
    match(substr(text, at + 1), depth ? "^(\"([^\"\\\\]|\\\\.)*\"|[^]\"[{}]+|.)" : "^(\"([^\"\\\\]|\\\\.)*\"|[a-z0-9.+-]+|.)")
    if (substr(text, at + 1, 1) ~ /[[{]/) depth++; else if (substr(text, at + 1, 1) ~ /[]}]/) depth--
    at += RLENGTH
  } while (depth > 0 && RLENGTH > 0)
  return at
}
function fields(text, found,   name, size) {
  split("", found)
  for (text = substr(text, 2); match(text, /^"[a-z_]+":/); text = substr(text, size + 2)) {
    name = substr(text, 2, RLENGTH - 3); text = substr(text, RLENGTH + 1)
    size = value_size(text); found[name] = substr(text, 1, size)
  }
}
function field(text, name,   found) { fields(text, found); return found[name] }
function inside(text) { return substr(text, 2, length(text) - 2) }
function optional(name, value) { return value == "" ? "" : ",\"" name "\":" value }
function keep_tail(n, stream, text) {
  text = TAIL[n, stream] text
  if (length(text) > 16384) {
    text = substr(text, length(text) - 16383); CUT[n] = "true"
    text = match(text, /[^\\]\\n/) ? substr(text, RSTART + 3) : ""
  }
  TAIL[n, stream] = text
}
NR == 1 { SCENARIO = $0; next }
{
  fields($0, E)
  if (STARTED == "") STARTED = E["time"]
  if (E["type"] ~ /run_started/) { ENTRY = E["entry"]; DRY = E["dry_run"] }
  if (E["type"] ~ /run_finished/) fields($0, RUN)
  if (E["type"] !~ /step_|output|retry/) next
  if (!(E["step"] in OPEN)) { STEP[OPEN[E["step"]] = ++COUNT] = E["step"]; ATTEMPTS[COUNT] = 1; BY_KEY[field(E["step"], "key")] = COUNT }
  n = OPEN[E["step"]]
  if (E["type"] ~ /started/) DETAIL[n] = E["detail"]
  else if (E["type"] ~ /retry/) ATTEMPTS[n] = E["attempt"] + 1
  else if (E["type"] ~ /output/) keep_tail(n, inside(E["stream"]), inside(E["text"]))
  else { ENDED[n] = $0; delete OPEN[E["step"]] }
}
function stream_of(n, stream) { return TAIL[n, stream] == "" ? "" : "\"" TAIL[n, stream] "\"" }
function print_json(   n, e) {
  printf "{\n  \"version\": 1,\n  \"scenario\": %s,\n  \"dry_run\": %s,\n  \"started_at\": %s,\n", SCENARIO, DRY == "" ? "false" : DRY, STARTED
  printf "  \"status\": %s,\n  \"exit_code\": %s,\n  \"duration_ms\": %s,\n", RUN["status"], RUN["exit_code"], RUN["duration_ms"]
  printf "  \"errors\": %s,\n  \"hosts\": %s%s,\n  \"steps\": [", RUN["errors"], RUN["hosts"], optional("entry", ENTRY) optional("value", RUN["value"])
  for (n = 1; n <= COUNT; n++) {
    fields(n in ENDED ? ENDED[n] : "{\"status\":\"failed\",\"duration_ms\":0}", e)
    printf "%s\n    {%s}", (n > 1 ? "," : ""), inside(STEP[n]) optional("status", e["status"]) optional("duration_ms", e["duration_ms"]) \
      optional("attempts", e["status"] ~ /skipped/ ? "0" : ATTEMPTS[n]) optional("detail", DETAIL[n]) optional("exit_code", e["exit_code"]) \
      optional("changed", e["changed"]) optional("reason", e["reason"]) optional("error", e["error"]) optional("allowed", e["allowed"]) \
      optional("stdout", stream_of(n, "stdout")) optional("stderr", stream_of(n, "stderr")) optional("truncated", CUT[n])
  }
  print "\n  ]\n}"
}
function xml(json,   done, letter) {
  json = inside(json)
  gsub(/&/, "\\&amp;", json); gsub(/</, "\\&lt;", json); gsub(/>/, "\\&gt;", json)
  while (match(json, /\\(u....|.)/)) {
    letter = substr(json, RSTART + 1, 1)
    done = done substr(json, 1, RSTART - 1) (letter == "n" ? "&#10;" : letter == "t" ? "\t" : letter == "r" ? "&#13;" : \
      letter == "\"" ? "&quot;" : letter == "\\" ? letter : "\357\277\275")
    json = substr(json, RSTART + RLENGTH)
  }
  return done json
}
# A failure does not count when it was allowed, or when a step around it was retried and succeeded.
function counts(n) {
  return !n || (field(ENDED[n], "status") ~ /failed/ && field(ENDED[n], "allowed") == "" && counts(BY_KEY[field(STEP[n], "parent")]))
}
function verdict(kind, message, body) { TOTAL[kind]++; return "      <" kind " message=\"" message "\">" body "</" kind ">\n" }
function test_case(name, class, ms, inner) {
  TOTAL["tests"]++
  return sprintf("    <testcase name=\"%s\" classname=\"%s\" time=\"%.3f\"", name, class, ms / 1000) (inner == "" ? "/>\n" : ">\n" inner "    </testcase>\n")
}
function step_case(n,   s, e, inner, message, errors) {
  fields(STEP[n], s); fields(ENDED[n], e)
  message = xml(field(e["error"], "message")); errors = xml(stream_of(n, "stderr"))
  if (RUN["status"] !~ /ok/ && counts(n)) inner = verdict("failure", message, message "\n" xml(s["source"]))
  else if (e["status"] ~ /failed/) errors = errors "failed but allowed: " message "\n"
  else if (e["status"] !~ /ok/) inner = verdict("skipped", xml(e["reason"] == "" ? e["status"] : e["reason"]))
  if (TAIL[n, "stdout"] != "") inner = inner "      <system-out>" xml(stream_of(n, "stdout")) "</system-out>\n"
  if (errors != "") inner = inner "      <system-err>" errors "</system-err>\n"
  return test_case(xml(s["label"]) (s["item"] == "" ? "" : " (" xml(s["item"]) ")"), xml(SCENARIO) (s["host"] == "" ? "" : "." xml(s["host"])), e["duration_ms"], inner)
}
function print_xml(   n, s, parent, whole, cases, totals, message) {
  for (n = 1; n <= COUNT; n++) {
    fields(STEP[n], s); parent = BY_KEY[s["parent"]]
    if (s["role"] == "\"step\"" || s["id"] == field(STEP[parent], "id")) whole[parent] = 1
  }
  for (n = 1; n <= COUNT; n++) if (!whole[n] || field(field(ENDED[n], "error"), "step") == STEP[n]) cases = cases step_case(n)
  if (RUN["status"] !~ /ok/ && !TOTAL["failure"]) {
    message = RUN["errors"] == "[]" ? inside(RUN["status"]) " with exit code " RUN["exit_code"] : xml(field(inside(RUN["errors"]), "message"))
    cases = cases test_case("run", xml(SCENARIO), 0, verdict("error", message, message))
  }
  totals = sprintf(" name=\"%s\" tests=\"%d\" failures=\"%d\" errors=\"%d\" time=\"%.3f\"", xml(SCENARIO), TOTAL["tests"], TOTAL["failure"], TOTAL["error"], RUN["duration_ms"] / 1000)
  printf "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites%s>\n", totals
  printf "  <testsuite%s skipped=\"%d\" timestamp=\"%s\">\n%s  </testsuite>\n</testsuites>\n", totals, TOTAL["skipped"], substr(STARTED, 2, 19), cases
}
END { if (KIND == "xml") print_xml(); else print_json() }
