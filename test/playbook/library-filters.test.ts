import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectAsAnsible, hasAnsible, playbook } from './support.ts';

const wordsOf = (text) => text.trim().split(/\s+/);

const ADDRESSES = wordsOf(`192.168.1.5 192.168.1.5/24 192.168.1.0/24 192.168.1.255/24 8.8.8.8/32 10.0.0.0/31 10.0.0.1/31
  10.0.0.1/255.255.0.0 1.2.3.4/0.0.0.255 1.2.3.4/255.0.255.0 1.2.3.4/33 1.2.3.4/ 127.0.0.2 0.0.0.0/0 1.2 10/8 010.1.1.1 5
  3232235777/24 256.1.1.1 100.64.0.1 169.254.1.1/8 172.32.0.1 192.0.0.1 192.0.2.1 198.18.0.1 224.0.0.1 224.0.0.1/2 239.1.1.1
  255.255.255.0 0.0.0.255 10.0.0.1/7 127.0.0.1/2 2001:DB8:0::1 2001:db8::5/64 2001:db8::/64 1::/127 1::3/126 fe80::1/128
  fe80::1%eth0 fec0::1 fc00::1 ff02::1 :: ::1 ::1/ffff:: ::ffff:1.2.3.4 ::1.2.3.4 ::0.0.1.0 1:0:0:2:0:0:0:3 1:0:2:3:4:5:6:7
  1:2:3:4:5:6:1.2.3.4 1::2::3 12345::1 [::1] host`);

const ADDRESS_QUERIES =
  wordsOf(`address ip address/prefix host host/prefix net subnet cidr network network_id network/prefix
  netmask hostmask prefix broadcast size public private link-local loopback multicast unicast revdns bool int version type wrap
  0 1 -2 300 192.168.0.0/16 2001:db8::/32`);

const ADDRESS_TEMPLATE = `
{% for each in addresses %}
{{ each }} {{ [each | ipaddr, each | ansible.utils.ipv4, each | ansible.netcommon.ipv6('address'), each | ipwrap] }}
{% for query in queries %}
{{ each }} {{ query }} {{ [each | ansible.utils.ipaddr(query)] }}
{% endfor %}
{% endfor %}
{{ (addresses + [none, '', ['::1']]) | ipaddr('prefix') }} {{ [1, none, '::1', 'x'][1:] | ipwrap }} {{ '' | ipaddr }}
{{ 3232235777 | ipaddr('private') }} {{ 5 | ipv6 }} {{ '10.0.0.1/24' | ipaddr(1) }} {{ '::1' | ipaddr(version=4) }}
{{ ['10.0.0.9/24', '10.0.0.0/31', '1::/64'] | map('ipaddr', 'first_usable') | list }} {{ '1::/64' | ipaddr('last_usable') }}
`;

const DATA = {
  people: [
    { name: 'bo', age: 10, tags: ['a', 'b'], on: true },
    { name: 'Ana', age: 9, tags: [], on: 1 },
    { name: 'cy', tags: [['c']], on: 0 },
  ],
  ports: { web: { port: 80 }, db: { port: 5432.5 } },
};

const QUERIES = [
  ...wordsOf(`people[*].name people[].tags[] people[*].tags[0] people[-1].name people[::-1].name people[1:].age ports.*.port
    constructor people.name people[?age<\`10\`].name people[?age>=\`10\`].name people[?name>'b'].name people[?name==\`bo\`].age
    people[?on].name people[?!tags].name people[?on==\`true\`].name people[?on!=\`1\`].name people[?age&&tags||name=='cy'].name
    people[].{n:name,a:age} people[].[name,age] people[*].name|[0] nothing.[a] sort(people[].age) sort(people[].name)
    sort_by(people[:2],&age)[].name max_by(people[:2],&age).name min(people[].age) max(\`[]\`) sum(ports.*.port) avg(people[].age)
    length(people) keys(ports) values(ports) join('-',people[].name) people[?contains(tags,'a')].name map(&age,people)
    people[?starts_with(name,'A')||ends_with(name,'y')].name merge(ports,{db:'x'}) not_null(a,ports.web) reverse(people[].name)
    to_string(ports) to_array(ports.web) [to_number('1'),to_number('1.5'),to_number('x')] map(&type(@),people[0].*)
    [abs(\`-2\`),ceil(ports.db.port),floor(ports.db.port)] "ports"."web"`),
];

const WRONG_QUERIES = wordsOf('people[ sum(people) nothing(@) length() sort_by(people,&age) people[?name>`1`]');

test.skipIf(!hasAnsible)("`ipaddr`, its kin and `json_query` give what Ansible's do", async () => {
  const vars = { addresses: ADDRESSES, queries: ADDRESS_QUERIES, data: DATA, searches: QUERIES, wrong: WRONG_QUERIES };
  const { left } = await expectAsAnsible(
    {
      'site.yml': `
- hosts: all
  gather_facts: false
  vars: ${JSON.stringify(vars)}
  tasks:
    - template: { src: '{{ item }}.j2', dest: '{{ out }}/{{ item }}' }
      loop: [addresses, searches]
${WRONG_QUERIES.map((_, index) => `    - { debug: { msg: '{{ data | json_query(wrong[${index}]) }}' }, ignore_errors: true }`).join('\n')}
`,
      'templates/addresses.j2': ADDRESS_TEMPLATE,
      'templates/searches.j2': `{% for each in searches %}{{ each }} {{ [data | json_query(each)] }}\n{% endfor %}
{{ {2: 1.0, 1: 2 ** 64} | community.general.json_query('*') }} {{ hostvars | json_query('a.inventory_hostname') }}`,
    },
    [],
    { target: 'node' },
  );
  expect(left.addresses.text).toContain("192.168.1.5/24 subnet ['192.168.1.0/24']\n");
  expect(left.searches.text).toContain('sort(people[].age) [[9, 10]]\n');
});

const showing = (message) =>
  playbook({ 'site.yml': `- { hosts: all, gather_facts: false, tasks: [debug: { msg: "${message}" }] }\n` });

test('a bundle carries a library only for a filter that it uses, and says so of one that a run brings', async () => {
  const site = showing("{{ '::1' | ipwrap }} {{ later | default }} net.ipv4.ip_forward");
  const bundle = readFileSync((await site.command('node')).at(-1), 'utf8');
  expect(bundle).toContain('ipaddr.js');
  expect(bundle).not.toContain('jmespath');
  expect(readFileSync((await showing('{{ a.ipv4 | default }}').command('node')).at(-1), 'utf8')).not.toContain(
    'ipaddr.js',
  );

  const args = ['-e', '{"later": "{{ [7] | json_query(\'[0]\') }}"}'];
  expect((await site.withScc(args, { target: 'node' })).stderr).toContain('no filter `json_query` in this bundle');
  const { stdout, stderr } = await site.withScc(args);
  expect(stdout + stderr).toContain('[::1] 7');
});

test('a query that scc lacks, or that is no JMESPath, is named at its line', async () => {
  const lacking = await showing("{{ '::1' | ansible.utils.ipv6('6to4') }}").withScc();
  expect(lacking.stderr).toMatch(/no query `6to4` of `ipaddr`.*site\.yml:1:/s);
  expect(lacking.code).toBe(2);
  expect((await showing("{{ [] | json_query('a[') }}").withScc()).stderr).toMatch(/is no JMESPath.*site\.yml:1:/s);
});
