// Templates whose results come from real Jinja. Those that it refuses are here too: scc must refuse the same ones.

export const VARIABLES = {
  name: 'Shop front',
  word: "it's",
  padded: '  a b \n',
  empty: '',
  digits: '42',
  accents: 'größe é',
  text: 'one\n\ntwo\n',
  count: 7,
  minus: -7,
  zero: 0,
  ratio: 2.5,
  on: true,
  off: false,
  ports: [80, 443, 8080],
  nothing: [],
  words: ['pear', 'Apple', 'fig', 'apple'],
  pairs: [
    ['a', 1],
    ['b', 2],
  ],
  db: { host: 'db1', port: 5432, tls: false, replica: null, options: { ssl: 'on' } },
  users: [
    { name: 'ana', uid: 1001, admin: true, team: 'ops', roles: ['k1', 'k2'] },
    { name: 'bo', uid: 1000, admin: false, team: 'dev', roles: [] },
    { name: 'cy', uid: 1002, admin: true, team: 'Ops' },
  ],
};

export const INCLUDED = {
  'part.j2': 'part of {{ name }}{% if item is defined %} {{ item }}{% endif %}\n',
  'macros.j2':
    '{% set greeting = "hi" %}{% macro field(key, value="-") %}{{ key }}={{ value }}{% endmacro %}' +
    '{% macro seen() %}{{ name | default("unseen") }}{% endmacro %}\n',
  'base.j2': 'top\n{% block head %}base head{% endblock %}\n|{% block body %}base {{ title }}{% endblock %}\n|end\n',
  'middle.j2': '{% extends "base.j2" %}{% block body %}middle({{ super() }}){% endblock %}',
};

/** One template a line. */
const eachLine = (text) => text.trim().split('\n');
/** One expression a line. */
const printed = (text) => eachLine(text).map((expression) => `{{ ${expression} }}`);

/** These also run in a shell bundle, with values that only the run knows. */
export const SUBSET = [
  '{% for port in ports %}\n  listen {{ port }}{% if on %} ssl{% endif %};\n{% endfor %}\n',
  '{% if off %}\na\n{% elif count > 5 %}\nb\n{% else %}\nc\n{% endif %}\n\n\n',
  'a  {%- if on -%}  \n b {%+ endif +%}\n{# note #}\nc {#- note -#} d {{- name -}} \n',
  '#jinja2: lstrip_blocks: True\n  {% if on %}\n  x {% if on %}y{% endif %}\n\t{%+ endif %}\n  {# c #}\n {{ name }}\n',
  '#jinja2:trim_blocks:False\n{% if on %}\nx\n{% endif %}\n',
  "#jinja2:variable_start_string:'[%', variable_end_string:'%]'\n{{ $labels.job }} [% ports[0] %]\n",
  '{% raw %}\n{{ name }} {% if %}\n{% endraw %}\n{{ name }}',
  '{{ text }}',
  '{{ text }}\n',
  '{% for p in ports %}{% include "part.j2" %};{% endfor %}\n',
  ...eachLine(`
{% for p in ports %}{{ loop.index }}/{{ loop.index0 }}/{{ loop.revindex }}/{{ loop.revindex0 }}/{{ loop.length }}{{ "," if not loop.last }}{% endfor %}
{% for p in ports %}{{ loop.first }} {{ loop.previtem | default("^") }} {{ loop.nextitem | default("$") }};{% endfor %}
{% for p in ports if p > 100 %}{{ loop.index }}:{{ p }} {% else %}no{% endfor %}
{% for p in nothing %}x{% else %}nothing{% endfor %}
{% for key, value in db.items() %}{{ key }}={{ value }};{% endfor %}
{% for key, value in db | dictsort %}{{ key }};{% endfor %}
{% for key in db %}{{ key }} {% endfor %}{% for c in accents %}[{{ c }}]{% endfor %}
{% for a, b in pairs %}{{ a }}{{ b }}{% endfor %}
{% for a, b, c in pairs %}{{ a }}{% endfor %}
{% for n in count %}{% endfor %}
{% for u in users %}{% for k in u.roles | default([]) %}{{ u.name }}{{ loop.index }}{{ k }} {% endfor %}{% endfor %}
{% for n in range(1, count, 2) %}{{ n }}{% endfor %}{% for n in (count, 2) %}{{ n }}{% endfor %}
{% set total = 0 %}{% for p in ports %}{% set total = total + p %}{{ total }} {% endfor %}{{ total }}
{% set mode = "a" %}{% if on %}{% set mode = mode ~ "b" %}{% endif %}{% if off %}{% set mode = "c" %}{% set other = 1 %}{% endif %}{{ mode }} {{ other is defined }}
{% if off %}{% set count = 1 %}{% endif %}{{ count }}
{% set unused = db.nothing | mandatory %}x
{% if db.nothing %}x{% endif %}
{% if empty or zero or nothing or db.replica or {} %}x{% else %}all false{% endif %}
{% if off %}{{ 1 // 0 }}{% endif %}ok`),
  ...printed(String.raw`
name ~ count ~ on ~ db.replica ~ ratio
ports
db
users[0]
[word, 'a"b', 'a\'b"c\\', text, nothing, {}]
db.replica
db.nothing
db.nothing.deeper | default("d")
db.replica | default("d") | string
db.replica | default("d", true)
empty | default("d") ~ empty | d("e", boolean=true)
db["options"].ssl ~ ports[-1] ~ ports.0 ~ name[0]
ports[3]
ports[-4] is defined
[ports[1:], ports[:-1], name[2:6], name[-3:]]
[count + 1, count - 10, count * 3, count // 2, minus // 2, minus % 3, count % -3, count ** 2, -count, on + 1]
count // zero
count + digits
name + "!" + word * 2 + zero * "x"
ports + [1]
[count == 7, count != 7, digits == 42, on == 1, ports == [80, 443, 8080], 1 < count <= 7, "a" < name, name >= name]
count < digits
[80 in ports, "80" in ports, "host" in db, "replica" in db, "front" in name, count not in (1, 7)]
[zero or name, name or zero, name and count, empty and count, not empty]
"yes" if on else "no"
[name | upper, name | lower, "hELLO " ~ name | capitalize, (name ~ "-x(y") | title, accents | upper]
padded | trim ~ "|"
name | replace("o", "0") | replace("f", "$&\\1")
[name | center(15), name | center(16), word | center(7), name | center(2)]
text | indent
text | indent(2, true, true) ~ text | indent("> ", first=true)
[(name * 3) | truncate(12), (name * 3) | truncate(12, true), name | truncate(9), (name * 3) | truncate(10, end="~", leeway=0)]
[word | quote, name | quote, digits | quote, empty | quote, db.replica | quote]
accents | b64encode
[ports | length, db | count, accents | length, name | list | first, ports | last]
nothing | first
count | length
ports | join(", ") ~ users | join("/", attribute="name") ~ db | join ~ [on, db.replica] | join
[words | sort, ports | sort]
[digits | int + 1, name | int, name | int(5), ratio | int, "-3.9" | int, on | int, db.replica | int, minus | abs]
[on | bool, db.options.ssl | bool, name | bool, count | bool, digits | bool, db.replica | bool]
on | ternary("a", "b") ~ nothing | ternary("a", "b")
[users | map(attribute="name") | list, words | map("upper") | join, users | map(attribute="uid") | sort]
users | selectattr("admin") | rejectattr("uid", "eq", 1001) | map(attribute="name") | list
[ports | select("gt", 100) | list, ports | reject("divisibleby", 80) | list, [zero, count] | select | list]
users | selectattr("roles", "defined") | list | length
[db.host is defined, db.replica is defined, db.x is undefined, db.replica is none, name is string, count is number, db is mapping]
[ports is sequence, count is iterable, on is boolean, on is true, zero is false, count is odd, count is even, 80 is in ports]
[name.upper(), padded.strip(), name.split(), name.split("o"), name.startswith("Sh"), name.endswith("x"), "-".join(words)]
[db.get("host"), db.get("x"), db.get("x", 1), db.get("replica", 1), db.keys() | list, db.values() | first]
name | split("o")
"-".join(ports)
{"a": count, "b": [name]}`),
];

export const REST = [
  '{% extends "base.j2" %}{% set title = name %}ignored{% block head %}own {{ super() }}{% endblock %}\n',
  '{% extends "middle.j2" %}{% set title = "t" %}{% block body %}[{{ super() }}]{% endblock body %}',
  '{% macro row(a, b=a * 2) %}\n{{ a }}-{{ b }}\n{% endmacro %}\n{{ row(1) }}{{ row(b=1, a=2) }}',
  '{% set lines | upper %}\n{{ name }}\n{% endset %}\n{{ lines }}{% filter indent(2) | replace("b", "c") %}a\nb{% endfilter %}',
  ...eachLine(`
{% import "macros.j2" as m %}{{ m.field("a") }} {{ m.greeting }} {{ m.seen() }}
{% from "macros.j2" import field as f, seen with context %}{{ f("a", 1) }} {{ seen() }}
{% for item in ports %}{% include ["absent.j2", "part.j2"] %} {% endfor %}{% include "absent.j2" ignore missing %}
{% include "part.j2" without context %}
{% macro wrap(tag) %}<{{ tag }}>{{ caller(1) }}{% endmacro %}{% call(n) wrap("b") %}{{ n }}{{ name }}{% endcall %}
{% macro all() %}{{ varargs }}{{ kwargs }}{% endmacro %}{{ all(1, 2, a=3) }}
{% macro one(a) %}{{ a is defined }}{% endmacro %}{{ one() }}
{% macro one(a) %}{% endmacro %}{{ one(1, 2) }}
{% macro one(a) %}{% endmacro %}{{ one(b=2) }}
{% macro down(n) %}{{ n }}{{ down(n - 1) if n }}{% endmacro %}{{ down(3) }}
{% macro ever() %}{{ ever() }}{% endmacro %}{{ ever() }}
{% set ns = namespace(total=0) %}{% for p in ports %}{% set ns.total = ns.total + p %}{% endfor %}{{ ns.total }}
{% set a, b = pairs[0] %}{% with a = b, b = a %}{{ a }}{{ b }}{% endwith %}{{ a }}
{% set all = [] %}{% for u in users %}{% set _ = all.append(u.name) %}{% endfor %}{{ all.extend([1]) }}{{ all.insert(0, 2) }}{{ all.pop() }}{{ all }}
{% set d = {} %}{{ d.update({"b": 1}, a=2) }}{{ d.setdefault("b", 5) }}{{ d.pop("a") }}{{ ports.reverse() }}{{ words.sort() }}{{ d }}{{ ports }}{{ words }}
{% for n in [[1, [2]], 3] recursive %}{{ loop.depth }}{{ "(" ~ loop(n) ~ ")" if n is sequence else "=" ~ n }}{% endfor %}
{% for u in users %}{{ loop.cycle("odd", "even") }}{{ loop.changed(u.team | lower) }}{% endfor %}
{% set comma = joiner("|") %}{% for p in ports %}{{ comma() }}{{ p }}{% endfor %}
{% for key, value in {443: "b", 80: "a", true: 1, 1.0: 2}.items() %}{{ key + 1 }}{{ value }}{% endfor %}
{% for p in ports %}{% break %}{% endfor %}
{% if on %}x{% endfor %}
{% if on %}x
{{ name
{{ name | nosuch }}
{{ [p for p in ports] }}`),
  ...printed(String.raw`
[count / 2, 6 / 3, ratio * 2, 1e3, 1e16, 0.1 + 0.2, 1.5e-7, 2 ** -1, 2 ** 80, -7.5 // 2, -7.5 % 2, 0x1f, 1_000, -0.0]
[(1,), (1, "a"), (), (1, 2) == [1, 2], (1, 2) < (1, 3), [1] * 2, 1 == 1.0, 2 ** 3 ** 2, -2 ** 2]
["a" if off, ("a" if off) ~ "b"] | join
[ports[::-1], name[::2], ports[5:], "😀x"[1], "😀x" | length, "😀x".find("x")]
"%s:%d %05.1f %-4s| %4s %x %r %% %+d %03d" % (name, ratio, ratio, "a", on, 255, word, 3, -4)
["%(a)s" % {"a": 1}, "%s" % ports, "%s-%s" | format(1, db.replica), "%.2f" | format(count), "%e" % 12345.678]
"%s %s" % (1,)
"%s" % (1, 2)
"%d" % name
"{} {name:>6} {{x}} {:.2f} {:,} {:<4}| {!r} {:{w}d}".format("a", ratio, 1234567, "b", word, 5, name="n", w=3)
[name.title(), name.lstrip("Sh"), name.rstrip("t"), name.rsplit("o", 1), padded.split(nothing | first | default(None), 1), text.splitlines()]
[name.partition(" "), name.rpartition("x"), name.find("o"), name.rfind("o"), name.find("z"), name.count("o"), name.index("f")]
[digits.zfill(5), "-1".zfill(4), digits.ljust(4, "."), digits.rjust(4), digits.center(5, "*"), name.replace("o", "", 1), word.replace("", "-")]
[digits.isdigit(), name.isalpha(), empty.isdigit(), name.islower(), "A1".isupper(), name.startswith(("x", "S")), name.removeprefix("Shop")]
[ports.index(443), words.count("fig"), db.items() | first, dict(a=1), dict(pairs), range(3) | list, range(5, 0, -2) | list]
[2.5 | round, 3.5 | round, 2.675 | round(2), 1234 | round(-2), count | round, ratio | round(0, "ceil"), 2.59 | round(1, "floor"), (count / 2) | round | int]
["0x1f" | int(base=16), "11" | int(0, 2), " 12 " | int, "1e3" | int, "1_0" | int, digits | float, name | float, count | float, ports | int]
[2 | pow(10), 16 | root, 100 | log(10), 8 | log(2), -2.5 | abs]
[1536 | human_readable, 12 | human_readable, 1048576 | human_readable(unit="K"), 2048 | human_readable(isbits=true)]
["1.5 GB" | human_to_bytes, "10" | human_to_bytes, "2k" | human_to_bytes, 3 | human_to_bytes("M")]
[1 | filesizeformat, 999 | filesizeformat, 1500 | filesizeformat, 3000000 | filesizeformat(true)]
[words | sort(reverse=true), words | sort(case_sensitive=true), users | sort(attribute="admin,uid") | map(attribute="name") | list]
[words | min, words | max, words | unique, words | unique(case_sensitive=true), users | max(attribute="uid") | length, [[1], [1], {}] | unique]
[ports | sum, users | sum(attribute="uid"), [[1], [2]] | sum(start=[]), name | reverse, ports | reverse | list, text | wordcount]
[1, "a"] | sort
[range(5) | batch(2) | list, range(5) | batch(2, 0) | list, range(7) | slice(3) | list, range(7) | slice(3, "x") | list]
users | groupby("team") | map(attribute="grouper") | list
users | groupby("admin") | map("last") | map("length") | list
[[1, [2, [None, 3]], "null"] | flatten, [1, [2, [3]]] | flatten(1), [None] | flatten(skip_nulls=false)]
[ports | zip(words) | list, ports | zip_longest(words, fillvalue="-") | list, [1, 2] | product("ab") | list]
[ports | union([80, 1]), ports | intersect([443, 80]), ports | difference([80]), ports | symmetric_difference([80, 1])]
[db.options | dict2items, db.options | dict2items(key_name="k", value_name="v"), users | items2dict(key_name="name", value_name="uid")]
[{"a": {"x": 1}, "l": [1]} | combine({"a": {"y": 2}, "l": [2]}), [{"a": 1}, {"b": 2}] | combine({"c": 3})]
{"a": {"x": 1}, "l": [1, 2]} | combine({"a": {"y": 2}, "l": [2, 3]}, recursive=true, list_merge="append_rp")
[users[:2] | subelements("roles") | map("last") | list, ["host", "port"] | map("extract", db) | list, "options" | extract(db, "ssl")]
[{"b": 1, "A": 2} | dictsort, {"b": 1, "A": 2} | dictsort(by="value", reverse=true), db.options | items | list]
users | map(attribute="shell", default="sh") | list
users | map(attribute="shell") | list
[db.replica | ternary(1, 2, 3), db.replica | map("upper") | list, ports | type_debug, ratio | type_debug, db.replica | type_debug]
db.x | mandatory("set it")
[db | to_json, accents | to_json, accents | to_json(ensure_ascii=false), {1: ratio * 2} | to_json, "<a'&>" | tojson, db | tojson] | join("\n")
[users | to_nice_json, db | to_nice_json(indent=2), db | to_json(indent=1), nothing | to_nice_json] | join("\n")
['{"b": [1.0, null, 10000000000000000000000]}' | from_json, "a: [yes, 'no', 1.5]" | from_yaml, ports | from_yaml]
name | from_json
[db | to_yaml, users | to_yaml, ports | to_yaml, pairs | to_yaml, name | to_yaml, count | to_yaml] | join
[db | to_nice_yaml, users | to_nice_yaml, {"u": users, "p": pairs} | to_nice_yaml(indent=2), pairs | to_nice_yaml, db | to_nice_yaml(sort_keys=false)] | join
["yes", "1", "1.0", "1e3", "", " a", "a: b", "a:b", "#a", "a #b", "- a", "-a", word, "'q", text, "a\tb", accents, "2030-01-01", "12:30", "~", "a,b", 1e20, {}] | to_nice_yaml
{"list": range(40) | list, "long": name * 12, "quoted": "# " ~ name * 12, 80: ["a,b", "http://x", "a b"]} | to_yaml
[name | hash, name | hash("sha256"), name | md5, name | sha1, count | checksum, accents | b64encode | b64decode]
["<a href='x'>&\"" | e | string, "<" | escape | safe | string, "a b/é&" | urlencode, {"a": "b c/", "d": 1} | urlencode] | join(" ")
["https://u:p@Host:8443/a/b?q=1#f" | urlsplit | dictsort, "http://[::1]/x" | urlsplit("hostname"), "db1/x" | urlsplit("port")]
["/a/b.tar.gz" | basename, "/a/b/" | basename, "/a//b" | dirname, "/a" | dirname, "a" | dirname, "/a/b.tar.gz" | splitext, ".rc" | splitext]
[["a", "b/", "c"] | path_join, ["a", "/etc", "c"] | path_join, "a" | path_join]
[name | comment, text | comment("c"), name | comment("cblock"), name | comment("xml"), name | comment(decoration="; ")] | join("\n")
[name | regex_replace("(\\w+) (?P<second>\\w+)", "\\g<second>-\\1\\n"), text | regex_replace("$", "!"), text | regex_replace("^", "> ", multiline=true)]
[name | regex_replace("S", "$&", ignorecase=true), name | regex_replace("o*", "-"), accents | regex_replace("\\W", "_"), name | regex_replace("(?i)^s")]
[accents | regex_replace("[\\W_]+", "-"), "é_1 " | regex_replace("[^\\W\\d_]", "x"), "a^ b" | regex_replace("[\\W^a]", "-"), "W" | regex_replace("[\\\\W]", "-")]
[{"a.b": 1, "v": 2}] | items2dict(key_name="a.b", value_name="v")
[name | regex_search("f\\w+"), name | regex_search("z"), name | regex_search("(S)(x)?(?P<n>h)", "\\1", "\\2", "\\g<n>"), "a-b" | regex_search("[\\w.-]+\\Z")]
["a1 b22" | regex_findall("\\d{1,}"), "a1 b22" | regex_findall("(\\w)(\\d)"), "a{x}]" | regex_findall("{(.)}]"), "a=b" | regex_findall("\\=[^]x]"), accents | regex_findall("\\b\\w")]
"a.b c-d_e/*" | regex_escape
name | regex_replace("(", "")
name | regex_replace("S", "\\2")
[name is match("Shop"), name is match("front"), name is search("front"), name is regex("FRONT", ignorecase=true), words | select("match", "a") | list]
["1.10" is version("1.9", ">"), "1.2" is version("1.2.0", "<"), 12 is version("9", "ge"), "2.0b1" is version("2.0", "lt", strict=true), "1.0.0-rc.1" is version("1.0.0", "<", version_type="semver")]
"1.a" is version("1.2", ">")
[[80] is subset(ports), ports is superset([1]), ports is contains(80), [0, 1] is any, [0, 1] is all, "off" is truthy, "off" is truthy(convert_bool=true), "/a" is abs]
[count is integer, on is integer, ratio is float, name is lower, "A" is upper, on is sameas true, range is callable, db.x is string, db.x is none]
name | ansible.builtin.b64encode
db.x == 1
db.x | length
db.x | int
db.x | bool
db.x ~ "a"
[db.x]`),
];
