import { expect, test } from 'vitest';
import { lines } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const defaults = {
  word: 'green tea',
  n: 7,
  back: -3,
  none: '',
  sizes: [3, 1, 3],
  prices: { tea: 2, bun: 1.5 },
  nasty: `a'b"c $(touch pwned) \`touch pwned\`; *`,
};

const workflow = (steps) => ({ 'w.yml': JSON.stringify({ desc: 'x', defaults, tasks: { main: { steps } } }) });

const RENDERED = [
  [
    `{{ lt vars.word "Z" }} {{ lt "B" vars.word }} {{ ge vars.word "green_" }} {{ urlquery "a b!'()*~/" }}`,
    'false true false a+b%21%27%28%29%2A~%2F',
  ],
  [
    '{{ vars.word | title }} {{ upper .vars.word | quote }} {{ $.vars.word | replace " " "-" | trunc 7 }}',
    'Green Tea "GREEN TEA" green-t',
  ],
  ['a {{- " b " -}} c{{/* }} */}} {{"{{"}}x}} {y} ${{ vars.n }}', 'a b c {{x}} {y} $7'],
  [
    '{{ add vars.n "3" | mul 2 }} {{ div vars.n 2 }} {{ mod vars.n 4 }} {{ sub 1 vars.n }} {{ max 1 vars.n }} {{ round 2.567 2 }}',
    '20 3 3 -6 7 2.57',
  ],
  [
    '{{ vars.none | default "d" }} {{ vars.prices.no.such | default 4 }} {{ coalesce vars.none 0 vars.n }} {{ or vars.none "o" }}',
    'd 4 7 o',
  ],
  [
    '{{ if lt vars.n 5 }}s{{ else if and vars.word (eq vars.n 1 7) }}m{{ else }}l{{ end }}{{ ternary "y" "n" (empty vars.sizes) }}',
    'mn',
  ],
  [
    '{{ range $i, $s := vars.sizes }}{{ if $i }},{{ end }}{{ $s }}{{ end }} {{ range $k, $v := vars.prices }}{{ $k }}={{ . }};{{ end }}',
    '3,1,3 bun=1.5;tea=2;',
  ],
  [
    '{{ with vars.prices }}{{ .tea }}{{ end }}{{ with vars.none }}x{{ else }}e{{ end }}{{ range list }}x{{ else }}0{{ end }}',
    '2e0',
  ],
  [
    '{{ $x := "a" }}{{ if gt vars.n 1 }}{{ $x = "b" }}{{ end }}{{ $x }} {{ range $k, $v := fromJson "[8]" }}{{ $k }}{{ $v }}{{ end }}',
    'b 08',
  ],
  [
    '{{ vars.sizes }} {{ vars.sizes | uniq | sortAlpha | join "+" }} {{ first vars.sizes }} {{ has 1 vars.sizes }} {{ len vars.prices }} {{ until 2 }}',
    '[3 1 3] 1+3 3 true 2 [0 1]',
  ],
  [
    '{{ dict "b" (len vars.word.none) "a" vars.n | toJson }} {{ hasKey vars.prices "tea" }} {{ keys vars.prices | sortAlpha | last }} {{ dig "x" "y" "z" vars.prices }}',
    '{"a":7,"b":0} true tea z',
  ],
  [
    '{{ (split " " vars.word)._1 }} {{ index (splitList " " vars.word) 0 }} {{ trimSuffix " tea" vars.word | trimPrefix "g" }} {{ trimAll "ga" vars.word }}',
    'tea green reen reen te',
  ],
  [
    '{{ printf "%03d|%-4s|%.1f%%" vars.n "ab" 2.26 }} {{ snakecase "fooBar" }} {{ camelcase "foo_bar" }} {{ "a/b.c" | base }}{{ ext "b.c" }}',
    '007|ab  |2.3% foo_bar FooBar b.c.c',
  ],
  [
    '{{ regexReplaceAll "(e+)n" vars.word "<${1}>" }} {{ regexFindAll "e+" vars.word -1 }} {{ regexMatch "(?i)^G" vars.word }}',
    'gr<ee> tea [ee e] true',
  ],
  [
    '{{ b64enc "hi" }} {{ b64dec "aGk=" }} {{ sha256sum "" | trunc 8 }} {{ now | date "2006" | len }} {{ kindOf vars.n }}',
    'aGk= hi e3b0c442 4 int',
  ],
  [
    '{{ printf "%04d" vars.back }} {{ trunc vars.back vars.word }} {{ substr vars.back 2 vars.word }} {{ regexFindAll "e" vars.word vars.back }}',
    '-003 tea gr [e e e]',
  ],
  [
    '{{ seq 3 1 }},{{ seq 2 }},{{ seq 0 2 5 }} {{ print 1 2 "a" }} {{ snakecase "HTTPServer" }} {{ regexReplaceAll "t(?P<x>e)" vars.word "$0$x$$&" }}',
    '3 2 1,1 2,0 2 4 1 2a http_server green tee$&a',
  ],
];

test('templates render as they do in Go', async () => {
  const script = `cat <<'END'\n${RENDERED.map(([template]) => template).join('\n')}\nEND`;
  const run = await runDialect('node', workflow([{ do: script }]));
  expect(lines(run), run.stderr).toEqual(RENDERED.map(([, text]) => text));
});

test('a value stays text, also inside a block of shell code', async () => {
  const show = 'printf "<%s>"';
  const commands = [
    `${show} "{{ vars.nasty }}" '{{ vars.nasty }}' -{{ vars.word | upper }}; echo`,
    `{{ if vars.n }}${show} "{{ vars.nasty }}" '{{ vars.nasty }}' {{ vars.nasty }}; echo{{ else }}false{{ end }}`,
    `${show} {{ if vars.n }}--size {{ vars.n }}{{ end }} "{{ range vars.sizes }}$((1 + {{ . }})){{ end }}"; echo`,
    `{{ range list vars.nasty }}\n# {{ . }}\necho "{{ . }}" | wc -l\n{{ end }}`,
    `cat <<END\n{{ range list vars.nasty }}"{{ . }}"{{ end }}\nEND`,
    `# sizes\n{{- range list vars.word }}\n${show} {{ quote . }}\n{{- end }}\n${show} {{ squote vars.word }} "{{ quote vars.n }}"; echo`,
    `${show} "{{ fromJson "[1]" }}"; echo`,
    `{{ if vars.n }}ls "{{ vars.none }}/"{{ end }}`,
  ];
  const steps = [{ if: 'vars.none', do: commands.at(-1) }, ...commands.map((command) => ({ do: command }))];
  const run = await runDialect('node', workflow(steps));
  const [twice, split] = [`<${defaults.nasty}>`.repeat(2), defaults.nasty.replace(/(\S+) ?/g, '<$1>')];
  expect(lines(run), run.stderr).toEqual([
    `${twice}<-GREEN><TEA>`,
    twice + split,
    '<--size><7><424>',
    '1',
    `"${defaults.nasty}"`,
    '<green tea><green tea><7>',
    '<[1]>',
  ]);
  expect([run.code, run.stderr]).toEqual([1, expect.stringContaining('a value is empty')]);
  expect(run.scenario.exists('pwned')).toBe(false);
});

test.each([
  ['{{ vars.n', 'template with a `{{` that is never closed'],
  ['{{ end }}', 'template with an `end` that belongs to nothing'],
  ['{{ (upper "a" }}', 'template with a `(` that is never closed'],
  ['{{ $y }}', 'template with an undeclared `$y`'],
  ['{{ replace "a" }}', 'template with too few arguments for `replace`'],
  ['{{ .Names }}', '`.Names`'],
  ['{{ define "x" }}{{ end }}', 'template keyword `define`'],
  ['{{ $t := 0 }}{{ range vars.sizes }}{{ $t = 1 }}{{ end }}', 'assignment to `$t` inside a `range`'],
  ['{{ if vars.n }}"{{ end }}"', '`if` or `range` that leaves a quote or a comment open'],
  ['{{ range vars.sizes }}"{{ . }}" # x{{ end }}', '`if` or `range` that leaves a quote or a comment open'],
  ['{{ printf "%.3d" 1 }}', '`printf` precision with %d'],
  ['{{ templateFile "../x" }}', '`templateFile` outside the folder of the workflow'],
  ['{{ regexMatch "(" "" }}', 'regular expression ('],
])('%s is refused', async (template, feature) => {
  expect(await diagnose(workflow([{ do: `echo ${template}` }]))).toContain(
    `error[E805]: OrchStep's ${feature} cannot be translated`,
  );
});

test('JavaScript keeps a regular expression in a variable, and `int` rounds a quotient of a length', async () => {
  const steps = [
    { name: 't', func: 'transform', do: 'const e = /e+/g; e.test("e") ? vars.word.replace(e, "/") : "no"' },
    { do: 'echo "{{ steps.t.output }} {{ int (divf vars.n (len vars.sizes)) }}"' },
  ];
  const run = await runDialect('node', workflow(steps));
  expect(lines(run), run.stderr).toEqual(['gr/n t/a 2']);
});

test.each([
  ['[/a/]', 'regular expression in this place'],
  ['vars.word.includes(/a/)', 'regular expression in this place'],
  ['/(/.test(vars.word)', 'regular expression /(/'],
  ['/a/v.test(vars.word)', 'regular expression /a/v'],
  ['Math.nothing(1)', 'JavaScript `Math.nothing(1)`'],
  ['vars.sizes.join(x => x)', 'JavaScript `x => x`'],
])('the JavaScript %s is refused', async (code, feature) => {
  expect(await diagnose(workflow([{ func: 'transform', do: code }]))).toContain(
    `error[E805]: OrchStep's ${feature} cannot be translated`,
  );
});

test.each(WAYS)('a variable named after a reserved word can be read alone (%s)', async (way) => {
  const steps = [{ name: 's', if: 'vars.case', func: 'shell', do: 'echo {{ vars.case }}' }];
  const file = { desc: 'x', defaults: { case: true }, tasks: { main: { steps } } };
  expect(await runDialect(way, { 'w.yml': JSON.stringify(file) })).toMatchObject({ code: 0, stdout: 'true\n' });
});

test.each([
  ['case', 'vars.case + 1 > 2'],
  ['null', 'vars.null'],
])('a variable named `%s` is refused where a converted file could not hold it', async (name, test) => {
  const steps = [{ name: 's', if: test, func: 'shell', do: 'true' }];
  const file = { desc: 'x', defaults: { case: 1, null: true }, tasks: { main: { steps } } };
  expect(await diagnose({ 'w.yml': JSON.stringify(file) })).toContain(`name \`${name}\` in an expression`);
});

test('a `$variable` that holds a UUID is warned of, since each use makes another', async () => {
  const run = (template) => diagnose(workflow([{ name: 's', func: 'shell', do: `echo "${template}"` }]));
  expect(await run('{{ $id := uuidv4 | trunc 8 }}{{ $id }} {{ $id }}')).toContain('each use of `$id` makes a new UUID');
  expect(await run('{{ $id := vars.word }}{{ $id }} {{ uuidv4 }}')).not.toContain('UUID');
});
