// Inventories for both readers. A case is `{ files, given }`, where `given` has the values of -i.
import fc from 'fast-check';
import YAML from 'yaml';

export const SCENARIO = `
  site:
    all:
      min: 0
      variables:
        a: { type: any, optional: true }
        b-c: { type: any, optional: true }
        word: { optional: true }
        names: { type: list, optional: true }
        db_password: { optional: true }
    web: { min: 0, variables: { workers: { type: integer, default: 4, max: 9000 } } }
  steps: [{ print: x }]
`;

const oneOf = (...choices) => fc.constantFrom(...choices);
const soup = (pieces, maxLength) => fc.string({ unit: oneOf(...pieces), maxLength });
const some = (item, maxLength) => fc.array(item, { maxLength });
const tableOf = (key, value, maxKeys) => fc.dictionary(key, value, { maxKeys, noNullPrototype: true });

const GROUPS = ['web', 'db', 'eu', 'Eu-1', '10'];
const PATTERNS = [
  'w1',
  'w2:2222',
  'w[1:3]',
  'n[08:10].x.test',
  'db[a:c]',
  'r[1:9:4]-[a:b]',
  '10.0.0.7',
  'fe80::1',
  '01',
  '1',
];

const text = soup([...'ab1 :#-,[]"\'\\$`é*=', 'yes', '0', '.', '$(x)'], 6);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 2 },
    text,
    fc.integer(),
    oneOf(true, false, null, 1.5),
    some(tie('data'), 3),
    tableOf(oneOf('k', 'l m', '2', '1', 'no', 'token'), tie('data'), 3),
  ),
}));

const variables = fc.record(
  {
    a: data,
    'b-c': fc.oneof(data, oneOf('{{ inventory_hostname }}', '<{{inventory_hostname_short}}>', '{{ ansible_host }}')),
    word: fc.oneof(text, oneOf(true, 7, "{{ lookup('env', 'FROM_ENV') }}!")),
    names: fc.oneof(some(oneOf('x', false, 3), 2), oneOf('x, y')),
    workers: oneOf(1, '8', 16, 32, 64, 128, 'many'),
    db_password: oneOf('hunter2', 'abc'),
    ansible_host: oneOf('10.1.1.1', '::1', 'h.test', '{{ inventory_hostname }}.test'),
    ansible_port: oneOf(22, '2200'),
    ansible_user: oneOf('root', 'deploy'),
    ansible_ssh_private_key_file: oneOf('keys/id', '~/id'),
    ansible_timeout: oneOf(5),
    ansible_connection: oneOf('ssh', 'local', 'docker'),
    ansible_group_priority: oneOf(0, 2, '10'),
    ansible_ssh_common_args: oneOf('-o ProxyJump=gate -C', '-o ProxyCommand="ssh -W %h:%p u@gate" -p 7', '-4 -o A=b'),
  },
  { requiredKeys: [], noNullPrototype: true },
);
const fewVariables = fc
  .tuple(variables, fc.nat())
  .map(([all, skip]) => Object.fromEntries(Object.entries(all).filter((_, index) => (index + skip) % 3 === 0)));

/** A group's children come later in GROUPS, so none contains itself. */
const groups = fc
  .tuple(
    ...['all', ...GROUPS].map((name, index) =>
      fc.record({
        name: oneOf(name),
        hosts: tableOf(oneOf(...PATTERNS), fewVariables, 2),
        vars: fewVariables,
        children: fc.subarray(GROUPS.slice(index)),
      }),
    ),
  )
  .chain((list) => fc.shuffledSubarray(list, { minLength: list.length }));

function python(value) {
  if (typeof value === 'boolean' || value === null) return { true: 'True', false: 'False', null: 'None' }[value];
  if (Array.isArray(value)) return `[${value.map(python).join(', ')}]`;
  if (typeof value !== 'object') return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, item]) => `${python(key)}: ${python(item)}`)}}`;
}

const asIni = (list) =>
  list
    .flatMap(({ name, hosts, vars, children }) => [
      `[${name}] ; its hosts`,
      ...Object.entries(hosts).map(([pattern, own]) =>
        [
          pattern,
          ...Object.entries(own).map(([key, value]) => `${key}="${python(value).replace(/["\\]/g, '\\$&')}"`),
        ].join('\t'),
      ),
      `\n# settings\n[${name}:vars]`,
      ...Object.entries(vars).map(([key, value]) => `  ${key} = ${python(value)}`),
      `[${name}:children]`,
      ...children,
    ])
    .join('\n');

const asTree = (list) =>
  Object.fromEntries(
    list.map(({ name, hosts, vars, children }) => [
      name,
      { hosts, vars, children: Object.fromEntries(children.map((child) => [child, null])) },
    ]),
  );

const writer = fc.oneof(
  fc
    .record({
      indent: oneOf(2, 4),
      indentSeq: fc.boolean(),
      nullStr: oneOf('', '~'),
      directives: fc.boolean(),
      defaultStringType: oneOf('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
    })
    .map((style) => (value) => YAML.stringify(value, { ...style, lineWidth: 0, aliasDuplicateObjects: false })),
  oneOf(0, 2, '\t').map((indent) => (value) => JSON.stringify(value, null, indent)),
);

const windows = (content) => content.replaceAll('\n', '\r\n');
const saver = oneOf(
  (content) => content,
  (content) => content.trimEnd(),
  (content) => `\uFEFF${windows(content)}`,
  (content) => Buffer.from(`\uFEFF${windows(content)}`, 'utf16le'),
  (content) => Buffer.from(content, 'utf16le').swap16(),
  (content) => Buffer.from(content, 'latin1'),
);

const nativeHosts = tableOf(
  oneOf('w1', 'own', 'x-note'),
  fc.record(
    {
      host: oneOf('10.2.2.2'),
      port: oneOf(22, '23'),
      tags: oneOf('web', ['db', 'mine']),
      jump: oneOf('gate', ['a', 'u@b:22']),
      ssh_options: oneOf('A=b', ['A=b', 'C=d']),
      transport: oneOf('local', ['run', 1]),
      sudo: oneOf(true, 'no'),
      variables: fc.record({ a: data, b_c: oneOf('<{env:FROM_ENV}>'), word: oneOf(true) }, { requiredKeys: [] }),
    },
    { requiredKeys: [] },
  ),
  2,
);

const VARIABLE_FILES = ['', 'more/'].flatMap((folder) =>
  [
    'group_vars/all',
    'group_vars/web.yml',
    'group_vars/web.json',
    'group_vars/eu/1.yaml',
    'group_vars/eu/2/a',
    'host_vars/w1.yml',
  ].map((name) => folder + name),
);

/** All of these are within the subset. */
export const plainCase = fc
  .record({
    first: groups,
    second: groups,
    native: nativeHosts,
    beside: tableOf(oneOf(...VARIABLE_FILES), fewVariables, 5),
    write: writer,
    save: saver,
    given: fc.shuffledSubarray(['hosts', 'more', 'own.yaml', 'w1,z[1:2]:22,'], { minLength: 1 }),
  })
  .map(({ first, second, native, beside, write, save, given }) => {
    const files = Object.entries({
      hosts: asIni(first),
      'more/a.yml': write(asTree(second)),
      'more/notes.md': 'no inventory',
      'own.yaml': write({ hosts: native }),
      ...Object.fromEntries(Object.entries(beside).map(([name, table]) => [name, write(table)])),
    });
    return { files: Object.fromEntries(files.map(([name, content]) => [name, save(content)])), given };
  });

const NUMBERS = ['0', '1', '7', '00', '_', '.', 'e', 'E', '+', '-', 'x', 'o', 'b', 'f', ':', '999', '9007199254740991'];
const PYTHON = [...'\'"\\,:()[]{} #ra1', 'True', 'None', '\\x41', '\\n', '\\101', '\\u00e9', "'a'", '"b"', '1.0', ', '];
const YAML_PIECES = [
  ...'x1 \n"\',[]{}|>#:-?\t\\!&*~',
  ...[
    'k: ',
    ': ',
    '\n  ',
    '\n  k: ',
    '\n  l:',
    '\n    ',
    '- ',
    '\n- ',
    '\n  - ',
    ' #',
    '|\n  t',
    '>-\n  t',
    '\nb-c: ',
    'no',
    '---',
  ],
];
const TOML_PIECES = [
  ...'1 \n"\',[]{}#=._-\\',
  'k = ',
  '"t"',
  "'t'",
  'true',
  '\nword = ',
  '\n[hosts.h]',
  '\n[hosts.h.variables.b_c]',
];
const JINJA = [
  '{{',
  '}}',
  '{',
  '}',
  ' ',
  'a',
  '.k',
  '{{ word }}',
  '{{a}}',
  '{{ a.k }}',
  '{{ b_c }}',
  '\\n',
  '%',
  '#',
  '-',
  '{{ db_password }}',
];
const SSH = [
  ' ',
  ' -o ',
  '-J g ',
  '-p 2 ',
  '-l u ',
  '-i k ',
  '-F c ',
  '-4A',
  '-q',
  'User=v',
  'HostName h',
  'ProxyCommand=',
  'ProxyJump=none',
  '"',
  "'",
  '"ssh -W %h:%p g"',
  'IdentitiesOnly=yes',
  '#',
  '%',
  '-',
];
const HOST = [...'w019az[]:.-%_@', '[1:2]', '[a:b]', '[01:03]', '::', ':22', '[::1]', 'é'];
const INI_LINES = [
  ...'[]:=#; \n\n"\\h',
  '\n[web]\n',
  '\n[web:vars]\n',
  '\n[db:children]\n',
  '\n[db]\n',
  'web',
  'db',
  'a=1',
  ' a=',
  ':vars',
];

const ini = (hosts) => ({ files: { hosts }, given: ['hosts'] });
const inFile = (content) => ({ files: { hosts: 'h', 'host_vars/h': content }, given: ['hosts'] });

/** Mostly odd, or wrong. */
export const ODD_CASES = {
  'INI lines': soup(INI_LINES, 10).map(ini),
  'host patterns': soup(HOST, 6).map(ini),
  'INI numbers': soup(NUMBERS, 5).map((value) => ini(`h a=${value} word=${value}`)),
  'Python literals': soup(PYTHON, 8).map((value) => ini(`h\n[all:vars]\na=${value}`)),
  'quotes on a host line': soup(PYTHON, 8).map((value) => ini(`h a=${value}`)),
  'YAML numbers': soup(NUMBERS, 5).map((value) => inFile(`a: ${value}\nb-c:\n  ${value}: 1`)),
  'YAML values': soup(YAML_PIECES, 8).map((value) => inFile(`a: ${value}`)),
  'YAML blocks': soup(YAML_PIECES, 10).map((value) => inFile(`a:\n  ${value}\n`)),
  'YAML brackets': soup(YAML_PIECES, 6).map((value) => inFile(`a: [${value}]\n`)),
  'TOML values': soup(TOML_PIECES, 6).map((value) => ({
    files: { 'h.toml': `[hosts.h.variables]\na = ${value}` },
    given: ['h.toml'],
  })),
  references: soup(JINJA, 5).map((value) => inFile(`a: {k: 1.10}\nword: on\ndb_password: hunter2\nb_c: "${value}"`)),
  'ssh arguments': fc
    .tuple(soup(SSH, 6), soup(SSH, 6))
    .map((both) => both.map((value) => JSON.stringify(value)))
    .map(([first, second]) => inFile(`ansible_user: w\nansible_ssh_args: ${first}\nansible_ssh_extra_args: ${second}`)),
};
