// What is fuzzed. Each subject puts a text, made from one of its samples, into files, and says how they are read.

const json = JSON.stringify;

const VARIABLES = { required: { a: {}, n: { type: 'integer' }, l: { type: 'list' } }, defined: { d: 'x {a}' } };
const native = (step) => ({ 's.json': json({ variables: VARIABLES, steps: [step] }) });
const compiled = (files, from) => (text) => ({ files: files(text), from });
const inventory = (name) => (text) => ({
  files: { 's.json': json({ inventory: 'h', steps: [{ hosts: 'all', print: '{a}' }] }), h: 'h a=1', [name]: text },
});

const JINJA = [
  "{{ v | default('a') | upper }} {% for x in [1, 2] if x %}{{ loop.index }}{% endfor %}",
  "{% set t = {'k': (1, 2)} %}{% if t.k[0] > 1 and not v %}{{ v[1:] ~ 'x' }}{% else %}{# no #}{% endif %}",
];
const GO_TEMPLATES = [
  '{{ if and (eq .v "a") (not .v) }}{{ .v | upper | printf "%s-%d" }}{{ else }}{{/* no */}}{{ end }}',
  '{{ range $i, $x := list 1 2 }}{{- $x | add 1 -}}{{ end }} {{ regexFind "a(.+)" (index (dict "k" "v") "k") }}',
];

/** Read by the compiler. */
export const COMPILED = {
  templates: {
    samples: [
      '{a} {uppercase:trim:d} \\{a} {env:HOME} {now:YYYY} %{x} {sql:a}',
      '${{ l.map(x => `${x}}`).join("}}") + (n > 1 ? -n : [1, { k: a }].length) }} ${{ /a(b)/.test(a) }}',
    ],
    make: compiled((text) => native({ print: text })),
  },
  'Jinja templates': {
    samples: [
      ...JINJA,
      "{% macro m(x, y=2) %}{{ '%s-%03d' % (x, y) }}{% endmacro %}{{ m('a') | regex_replace('(a)', '\\\\1') }} {{ {'k': [1.5]} | to_yaml }}",
      "#jinja2: lstrip_blocks: True\n{%- for k in range(3) | map('string') | sort -%}{% raw %}{{ {% endraw %}{{ a.split(k)[0] }}{% endfor %}",
    ],
    make: compiled((text) => ({
      ...native({ variables: { v: 'a' }, write: { template: 't.j2', syntax: 'jinja', destination: 'out' } }),
      't.j2': text,
    })),
  },
  'shell commands': {
    samples: [
      "x={a}; echo \"$(cat '{a}' `id {a}`)\" ${x:-{a}} $((1 + {n})) $'{a}' >{a} # {a}",
      'case {a} in (a|b) cat <<-E | sh -c "{a}"\n\t{a} $(b)\n\tE\n;; esac; f() { [[ {a} =~ a ]] && (cd {a}/*); }',
    ],
    make: compiled((text) => native({ local: text })),
  },
  selectors: {
    samples: ['web:&*e*:!w-[1-2],/w(a|b)+/, ~w.'],
    make: compiled((text) => ({
      's.json': json({ hosts: { wa: { tags: 'web' }, 'w-1': {} }, steps: [{ hosts: text, print: 'x' }] }),
    })),
  },
  'INI inventories': {
    samples: [
      `h:22 a="[1, {'b': (2,)}]" db_password=x\n[web]\nw[01:03] a='r"\\x41" 0x1'\n[web:vars]\nb={{ a }}\n[all:children]\nweb\n`,
    ],
    make: inventory('h'),
  },
  'YAML inventories': {
    samples: [
      'all:\n  vars: &v {a: [on, 1_0.5, 0644, 1:30], k: {password: "x{{ b }}"}, b: 1}\n  children:\n    web:\n      hosts:\n        w[a:c]:22: *v\n',
    ],
    make: inventory('h'),
  },
  'Python in Dyngle': {
    samples: ["'v' + str([x * 2 for x in range(3) if x][1:]) + f'{args[0]!r:>4}' if {'a': (1, 2)}.get('a') else None"],
    make: compiled(
      (text) => ({
        's.json': json({ dyngle: { operations: { o: { expressions: { e: text }, steps: ['echo {{e}}'] } } } }),
      }),
      'dyngle',
    ),
  },
  'Jinja in Broker': {
    samples: JINJA,
    make: compiled(
      (text) => ({
        's.json': json({
          variables: { v: 'a' },
          steps: [{ name: 'a', action: 'output', arguments: { content: text } }],
        }),
      }),
      'broker',
    ),
  },
  'Go templates in Plexr': {
    samples: GO_TEMPLATES,
    make: compiled(
      (text) => ({
        's.json': json({
          name: 'a',
          version: '1.0',
          vars: { v: 'a' },
          steps: [{ name: 'a', command: `echo "${text}"` }],
        }),
      }),
      'plexr',
    ),
  },
  'JavaScript in OrchStep': {
    samples: [
      'let t = 0; for (const x of [1, 2]) { if (x > 1) t += x; } return { k: `${t}`.replace(/a/g, "b"), l: [t].map((x) => -x) };',
    ],
    make: compiled(
      (text) => ({ 's.json': json({ tasks: { main: { steps: [{ name: 'a', func: 'transform', do: text }] } } }) }),
      'orchstep',
    ),
  },
};

const given = (name, flag) => (text) => ({ files: { [name]: text }, args: [flag, name] });
const ASSIGNMENTS = "export a = x y # note\nb=\"one\\n${a}\n${c:-${a}}\"\nc='it'\\''s'\nd=`q`\n";
const listed = (name) => (text) => ({ files: { [name]: text }, args: ['-i', name, '--list-hosts'] });

const OPEN = { type: 'any', optional: true };
const TAKES_ANY_HOSTS = json({ site: { all: { variables: { a: OPEN, b: OPEN } } }, steps: [{ print: 'x' }] });

/** Read in a run, by both targets. */
export const GIVEN = {
  'env files': { samples: [ASSIGNMENTS], make: given('e.env', '--dotenv') },
  'JSON variable files': {
    samples: ['{"a": [1.10, {"k": "\\u00e9\\n"}, null], "b": true}'],
    make: given('v.json', '--var-file'),
  },
  'YAML variable files': {
    samples: ['a:\n  - k: [1, {x: \'y\'}]\n  - "q\\n"\nb: |\n  one\n  two\nc: plain # note\n'],
    make: given('v.yaml', '--var-file'),
  },
  'TOML variable files': {
    samples: ['a = [1_000, { k = "x\\t" }]\nb = \'q\' # note\n[c]\nk = true\n'],
    make: given('v.toml', '--var-file'),
  },
  "a site's INI inventories": {
    samples: [
      `[web]\nw[01:03]:22 a="[1, {'k': (2,)}]" # note\n[web:vars]\nb=<{{ inventory_hostname }}>\n[eu:children]\nweb\n`,
    ],
    scenario: TAKES_ANY_HOSTS,
    make: listed('h.ini'),
  },
  "a site's YAML inventories": {
    samples: [
      'web:\n  hosts:\n    w[1:2]:\n      a:\n      - k: [1, {x: no}]\n  vars:\n    b: |\n      one\n    ansible_user: "u"\n',
    ],
    scenario: TAKES_ANY_HOSTS,
    make: listed('h.yaml'),
  },
};

export const TAKES_ANYTHING = json({
  variables: { required: { a: OPEN, b: OPEN, c: OPEN, d: OPEN } },
  steps: [{ print: "${{ toJson([a ?? env.a ?? '', b ?? env.b ?? '', c ?? env.c ?? '', d ?? env.d ?? '']) }}" }],
});
