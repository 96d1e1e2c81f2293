# Makes a report, as JSON or, with KIND=xml, as JUnit. The first line is the scenario's name, the second its product,
# and the others are the run's events. Values stay JSON text throughout.
# Steps are numbered from 1 to COUNT as they first appear.

# The length of the JSON value that the text starts with.
function value_size(text,   at, depth, string, first) {
  string = "\"([^\"\\\\]|\\\\.)*\""
  at = 0
  do {
    match(substr(text, at + 1), "^(" string "|" (depth ? "[^]\"[{}]+" : "[a-z0-9.+-]+") "|.)")
    first = substr(text, at + 1, 1)
    if (first ~ /[[{]/) depth++
    else if (first ~ /[]}]/) depth--
    at += RLENGTH
  } while (depth > 0 && RLENGTH > 0)
  return at
}

# Fills `found` with the fields of a JSON object.
function fields(text, found,   name, size) {
  split("", found)
  for (text = substr(text, 2); match(text, /^"[a-z_]+":/); text = substr(text, size + 2)) {
    name = substr(text, 2, RLENGTH - 3)
    text = substr(text, RLENGTH + 1)
    size = value_size(text)
    found[name] = substr(text, 1, size)
  }
}

function field(text, name,   found) {
  fields(text, found)
  return found[name]
}

# Without its quotes or brackets.
function inside(text) { return substr(text, 2, length(text) - 2) }

function optional(name, value) { return value == "" ? "" : ",\"" name "\":" value }

# Only the last whole lines of a long output are kept.
function keep_tail(step, stream, text) {
  text = TAIL[step, stream] text
  if (length(text) > 16384) {
    text = substr(text, length(text) - 16383)
    text = match(text, /[^\\]\\n/) ? substr(text, RSTART + 3) : ""
    CUT[step] = "true"
  }
  TAIL[step, stream] = text
}

# Only the first whole lines of a step's long diffs are kept.
function keep_diff(step, text) {
  if (DIFF_CUT[step]) return
  text = DIFF[step] text (text ~ /[^\\]\\n$/ ? "" : "\\n")
  if (length(text) > 65536) {
    text = match(substr(text, 1, 65536), /^.*[^\\]\\n/) ? substr(text, 1, RLENGTH) : ""
    DIFF_CUT[step] = "true"
  }
  DIFF[step] = text
}

function note_message(event) {
  if (event["diff"] != "") note_step_event(event)
  if (event["reversal"] != "") REVERSALS[++REVERSAL_COUNT] = event["reversal"]
  if (event["level"] ~ /warn/)
    WARNINGS[++WARNING_COUNT] = "{\"message\":" event["message"] optional("host", field(event["step"], "host")) "}"
}

function stream_of(step, stream) { return TAIL[step, stream] == "" ? "" : "\"" TAIL[step, stream] "\"" }

function note_step_event(event,   step) {
  if (!(event["step"] in OPEN)) {
    OPEN[event["step"]] = ++COUNT
    STEP[COUNT] = event["step"]
    ATTEMPTS[COUNT] = 1
    BY_KEY[field(event["step"], "key")] = COUNT
  }
  step = OPEN[event["step"]]
  if (event["type"] ~ /started/) DETAIL[step] = event["detail"]
  else if (event["type"] ~ /retry/) ATTEMPTS[step] = event["attempt"] + 1
  else if (event["type"] ~ /output/) keep_tail(step, inside(event["stream"]), inside(event["text"]))
  else if (event["type"] ~ /log/) keep_diff(step, inside(event["diff"]))
  else {
    ENDED[step] = $0
    delete OPEN[event["step"]]
  }
}

NR == 1 { SCENARIO = $0; next }
NR == 2 { PRODUCT = $0; next }
{
  fields($0, EVENT)
  if (STARTED == "") STARTED = EVENT["time"]
  if (EVENT["type"] ~ /run_started/) fields($0, START)
  if (EVENT["type"] ~ /run_finished/) fields($0, RUN)
  if (EVENT["type"] ~ /step_|output|retry/) note_step_event(EVENT)
  if (EVENT["type"] ~ /log/) note_message(EVENT)
}
END { if (KIND == "xml") print_xml(); else print_json() }

function step_json(step,   end, text) {
  fields(step in ENDED ? ENDED[step] : "{\"status\":\"failed\",\"duration_ms\":0}", end)
  text = inside(STEP[step]) optional("status", end["status"]) optional("duration_ms", end["duration_ms"])
  text = text optional("attempts", end["status"] ~ /skipped/ ? "0" : ATTEMPTS[step]) optional("detail", DETAIL[step])
  text = text optional("exit_code", end["exit_code"]) optional("changed", end["changed"]) optional("changes", end["changes"])
  text = text optional("reason", end["reason"]) optional("error", end["error"]) optional("allowed", end["allowed"])
  text = text optional("stdout", stream_of(step, "stdout")) optional("stderr", stream_of(step, "stderr"))
  text = text optional("diff", DIFF[step] == "" ? "" : "\"" DIFF[step] "\"") optional("diff_truncated", DIFF_CUT[step])
  return "{" text optional("truncated", CUT[step]) "}"
}

function print_list(name, items, count,   item) {
  if (!count) return
  printf "  \"%s\": [", name
  for (item = 1; item <= count; item++) printf "%s\n    %s", (item > 1 ? "," : ""), items[item]
  print "\n  ],"
}

function print_json(   step) {
  printf "{\n  \"version\": 1,\n  \"scenario\": %s,\n", SCENARIO
  if (PRODUCT != "") printf "  \"product\": %s,\n", PRODUCT
  printf "  \"dry_run\": %s,\n", (START["dry_run"] == "" ? "false" : START["dry_run"])
  printf "  \"started_at\": %s,\n  \"status\": %s,\n", STARTED, RUN["status"]
  printf "  \"exit_code\": %s,\n  \"duration_ms\": %s,\n", RUN["exit_code"], RUN["duration_ms"]
  printf "  \"changed\": %s%s,\n", RUN["changed"], optional("check", START["check"])
  printf "  \"errors\": %s,\n", RUN["errors"]
  printf "  \"hosts\": %s%s,\n", RUN["hosts"], optional("entry", START["entry"]) optional("value", RUN["value"])
  if (RUN["cleanup"] != "") printf "  \"cleanup\": %s,\n", RUN["cleanup"]
  print_list("warnings", WARNINGS, WARNING_COUNT)
  print_list("reversals", REVERSALS, REVERSAL_COUNT)
  if (RUN["preflight"] != "") printf "  \"preflight\": %s,\n", RUN["preflight"]
  printf "  \"steps\": ["
  for (step = 1; step <= COUNT; step++) printf "%s\n    %s", (step > 1 ? "," : ""), step_json(step)
  print "\n  ]\n}"
}

# What follows a backslash in JSON, as XML. A character that XML cannot hold becomes U+FFFD.
function xml_for_escape(letter) {
  if (letter == "n") return "&#10;"
  if (letter == "t") return "\t"
  if (letter == "r") return "&#13;"
  if (letter == "\"") return "&quot;"
  return letter == "\\" ? letter : "\357\277\275"
}

# A JSON string as XML text.
function xml(json,   done) {
  json = inside(json)
  gsub(/&/, "\\&amp;", json)
  gsub(/</, "\\&lt;", json)
  gsub(/>/, "\\&gt;", json)
  while (match(json, /\\(u....|.)/)) {
    done = done substr(json, 1, RSTART - 1) xml_for_escape(substr(json, RSTART + 1, 1))
    json = substr(json, RSTART + RLENGTH)
  }
  return done json
}

# A failure does not count when it was allowed, or when a step around it was retried and succeeded.
function failure_counts(step) {
  if (!step) return 1
  if (field(ENDED[step], "status") !~ /failed/ || field(ENDED[step], "allowed") != "") return 0
  return failure_counts(BY_KEY[field(STEP[step], "parent")])
}

function verdict(kind, message, body) {
  TOTAL[kind]++
  return "      <" kind " message=\"" message "\">" body "</" kind ">\n"
}

function test_case(name, class, ms, inner,   opening) {
  TOTAL["tests"]++
  opening = sprintf("    <testcase name=\"%s\" classname=\"%s\" time=\"%.3f\"", name, class, ms / 1000)
  return opening (inner == "" ? "/>\n" : ">\n" inner "    </testcase>\n")
}

function step_case(step,   about, end, inner, message, errors, name, class) {
  fields(STEP[step], about)
  fields(ENDED[step], end)
  message = xml(field(end["error"], "message"))
  errors = xml(stream_of(step, "stderr"))
  if (RUN["status"] !~ /ok/ && failure_counts(step))
    inner = verdict("failure", message, message "\n" xml(about["source"]))
  else if (end["status"] ~ /failed/) errors = errors "failed but allowed: " message "\n"
  else if (end["status"] !~ /ok/) inner = verdict("skipped", xml(end["reason"] == "" ? end["status"] : end["reason"]))
  if (TAIL[step, "stdout"] != "") inner = inner "      <system-out>" xml(stream_of(step, "stdout")) "</system-out>\n"
  if (errors != "") inner = inner "      <system-err>" errors "</system-err>\n"
  name = xml(about["label"]) (about["item"] == "" ? "" : " (" xml(about["item"]) ")")
  class = xml(SCENARIO) (about["host"] == "" ? "" : "." xml(about["host"]))
  return test_case(name, class, end["duration_ms"], inner)
}

# A run that failed in no step still needs a test case that says so.
function run_case(   message) {
  if (RUN["errors"] == "[]") message = inside(RUN["status"]) " with exit code " RUN["exit_code"]
  else message = xml(field(inside(RUN["errors"]), "message"))
  return test_case("run", xml(SCENARIO), 0, verdict("error", message, message))
}

# A step that has parts is reported through them, unless the fault was its own.
function print_xml(   step, about, parent, has_parts, cases, totals) {
  for (step = 1; step <= COUNT; step++) {
    fields(STEP[step], about)
    parent = BY_KEY[about["parent"]]
    if (about["role"] ~ /handler/ && field(STEP[parent], "action") ~ /steps/) has_parts[parent] = 1
    if (about["role"] == "\"step\"" || about["id"] == field(STEP[parent], "id")) has_parts[parent] = 1
  }
  for (step = 1; step <= COUNT; step++)
    if (!has_parts[step] || field(field(ENDED[step], "error"), "step") == STEP[step]) cases = cases step_case(step)
  if (RUN["status"] !~ /ok/ && !TOTAL["failure"]) cases = cases run_case()
  totals = sprintf(" name=\"%s\" tests=\"%d\" failures=\"%d\"", xml(SCENARIO), TOTAL["tests"], TOTAL["failure"])
  totals = totals sprintf(" errors=\"%d\" time=\"%.3f\"", TOTAL["error"], RUN["duration_ms"] / 1000)
  printf "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites%s>\n", totals
  printf "  <testsuite%s skipped=\"%d\" timestamp=\"%s\">\n", totals, TOTAL["skipped"], substr(STARTED, 2, 19)
  printf "%s  </testsuite>\n</testsuites>\n", cases
}
