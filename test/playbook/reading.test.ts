// How a playbook is read, held to Ansible. scc runs it as a bundle, so only what travels can be found.
import { expect, test } from 'vitest';
import { expectAsAnsible, hasAnsible } from './support.ts';

const note = (text) => `set_fact: { seen: "{{ seen | default([]) + [${text}] }}" }`;
const noting = (text) => `- ${note(`'${text}'`)}\n`;
const SAVE = `copy: { dest: "{{ out }}/seen", content: "{{ seen | join(nl) }}" }`;
const seenIn = ({ left }) => left.seen.text.split('\n');

test.skipIf(!hasAnsible)('YAML 1.1, and every way to write a task', async () => {
  const ours = await expectAsAnsible(
    {
      'site.yml': `%YAML 1.1
---
- hosts: all
  gather_facts: no
  vars:
    - nl: "\\n"
    - numbers: [0644, 1:30, -0x1F, 0b11, 1_000, .5, 1.0e+3, 1:30.5, 1.10, 123456789012345678901]
    - texts: [1e3, 0o7, 08, y, +.5, !!str 1, "0644", !unsafe "{{ a }}", !unsafe yes]
    - switches: [yes, No, ON, off, ~, null]
    - base: &base { 80: http, no: key, "1": one }
    - merged: { <<: *base, 80: own }
    - whole: !unsafe ["{{ b }}"]
    - loose: {
    text: "far
left",
  list: [1]#near
}
  tasks:
    -
    - ${note('numbers | string, texts | string, switches | string, merged | string, whole | string, loose | string')}
    - set_fact: 'a="x\\ty" b=''p\\''q'' c={{ "a b" }} d=a=b e= f=a\\nb'
    - ${note('[a, b, c, d, e, f] | to_json')}
    - shell: "echo   'a  b'  x=1 chdir=/  c\\\\=d \\\\\\n   e\\n\\n  pwd  "
      register: ran
    - ${note('ran.cmd | to_json, ran.stdout | to_json')}
    - action: set_fact one=action
    - action: { module: set_fact two=module, three: beside }
    - action: { module: ansible.builtin.set_fact, args: { four: inner } }
    - local_action: ansible.legacy.command echo {{ one }}
      register: here
    - set_fact: { five: own }
      args: { five: weaker, six: args }
    - command: pwd
      args: "{{ {'chdir': '/usr'} }}"
      register: moved
    - debug: "{{ {'msg': 'computed'} }}"
      register: said
      when:
    - { name: 5, include: old.yml word=given }
    - { include: old.yml, with_items: [1], vars: { word: "looped {{ item }}" } }
    - ${note('[one, two, three, four, five, six, here.stdout, moved.stdout, said.msg] | join(space)')}
      vars: { space: " " }
    - ${SAVE}
`,
      'old.yml': `- ${note('word')}\n`,
    },
    [],
    { target: 'node' },
  );
  expect(seenIn(ours)).toEqual([
    '[420, 90, -31, 3, 1000, 0.5, 1000.0, 90.5, 1.1, 123456789012345678901]',
    "['1e3', '0o7', '08', 'y', '+.5', '1', '0644', '{{ a }}', 'yes']",
    '[True, False, True, False, None, None]',
    "{80: 'own', False: 'key', '1': 'one'}",
    "['{{ b }}']",
    "{'text': 'far left', 'list': [1]}",
    '["x\\ty", "p\'q", "a b", "a=b", "", "a\\nb"]',
    '"echo   \'a  b\'  x=1 c=d   e\\n\\n  pwd  "',
    '"a  b x=1 c=d e\\n/"',
    'given',
    'looped 1',
    'action module beside inner own args action /usr computed',
  ]);
});

test.skipIf(!hasAnsible)('where playbooks, roles, tasks and files are found', async () => {
  const COLLECTION = 'collections/ansible_collections/shop/tools/roles';
  const ours = await expectAsAnsible(
    {
      'deploy/site.yml': `
        - import_playbook: more/first.yml
          vars: { word: importer }
        - { import_playbook: more/first.yml, when: false }
        - hosts: all
          gather_facts: false
          collections: [shop.tools]
          vars: { nl: "\\n", kind: b, folder: conf, hook: "{{ playbook_dir }}/hooks/after.yml" }
          vars_files: [[absent.yml, "settings/{{ kind }}.yml"]]
          roles:
            - { role: shared, word: parameter }
            - listed
            - shop.tools.whole
            - installed
            - "{{ playbook_dir }}/elsewhere/odd"
            - nested
          tasks:
            - include_role: { name: "{{ item }}", tasks_from: "{{ kind }}" }
              loop: [chosen]
            - include_tasks: "step-{{ kind }}.yml"
            - ${note("setting, lookup('file', folder ~ '/app.conf'), lookup('template', kind + '.j2')")}
            - copy: { src: "{{ item.from }}", dest: "{{ out }}/" }
              loop: [{ from: beside.txt }, { from: "{{ playbook_dir }}/../tree" }]
            - { command: "cp {{ playbook_dir }}/bin/tool {{ out }}/tool", delegate_to: localhost }
            - ${SAVE}
      `,
      'ansible.cfg': '[defaults]\nroles_path = common:~/roles\n',
      'deploy/more/first.yml': `- { hosts: all, gather_facts: false, vars: { word: own }, roles: [near] }\n`,
      'deploy/more/roles/near/tasks/main.yaml': `- ${note('word, playbook_dir | basename')}\n`,
      'common/shared/meta/main.yml': 'dependencies: [{ role: sibling, word: dependency }]\n',
      'common/shared/tasks/main.yml': `- ${note('word')}\n- include_tasks: "{{ hook | default('none.yml') }}"\n`,
      'common/sibling/tasks/main.yml': `- ${note('word')}\n`,
      'deploy/hooks/after.yml': noting('hook'),
      [`deploy/${COLLECTION}/listed/tasks/main.yml`]: noting('listed'),
      [`deploy/${COLLECTION}/whole/tasks/main.yml`]: noting('whole'),
      'deploy/elsewhere/odd/tasks/main.yml': noting('odd'),
      'deploy/roles/nested/tasks/main.yml': '- include_tasks: sub/in.yml\n',
      'deploy/roles/nested/tasks/sub/in.yml':
        '[include_tasks: both.yml, import_tasks: both.yml, include_tasks: only.yml]\n',
      'deploy/roles/nested/tasks/both.yml': noting('top'),
      'deploy/roles/nested/tasks/sub/both.yml': noting('beside'),
      'deploy/roles/nested/tasks/sub/only.yml': noting('only'),
      'deploy/roles/chosen/tasks/b.yml': noting('chosen'),
      'deploy/step-a.yml': noting('a'),
      'deploy/step-b.yml': noting('b'),
      'deploy/settings/b.yml': 'setting: from b\n',
      'deploy/conf/app.conf': 'conf\n',
      'deploy/b.j2': "{% include 'parts/inner.j2' %}",
      'deploy/parts/inner.j2': 'inner {{ kind }}',
      'deploy/beside.txt': 'beside\n',
      'deploy/bin/tool': 'tool\n',
      'tree/deep/leaf': 'leaf\n',
    },
    [],
    {
      target: 'node',
      build: ['--quiet'],
      before: (site) => site.write('../home/roles/installed/tasks/main.yml', noting('installed')),
    },
  );
  expect(seenIn(ours).join(', ')).toBe(
    'importer, more, dependency, parameter, hook, listed, whole, installed, odd, top, beside, only, chosen, b, from b, conf, inner b',
  );
  expect(Object.keys(ours.left)).toEqual(['beside.txt', 'seen', 'tool', 'tree', 'tree/deep', 'tree/deep/leaf']);
});
