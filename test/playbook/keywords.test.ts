// The keywords and flags that a role seldom needs.
import { describe, expect, test } from 'vitest';
import { inTerminal } from '../support/terminal.ts';
import { expectAsAnsible, hasAnsible, playbook } from './support.ts';
import { logOf, ownName, say } from './trace.ts';

/** It fails before any connection is made. */
const UNREACHABLE = 'ansible_connection=ssh ansible_ssh_common_args="-o ProxyCommand=false"';

describe.skipIf(!hasAnsible)('as Ansible runs it', () => {
  test('the loops, their control, and the ways to write a task', async () => {
    const ran = await expectAsAnsible({
      'site.yml': `
        - hosts: all
          gather_facts: false
          vars:
            users: [{ name: ann, keys: [k1, k2] }, { name: bob }]
            module: raw
          tasks:
            - { ${say('{{ item.0.name }} {{ item.1 }}')}, with_subelements: ["{{ users }}", keys, { skip_missing: true }] }
            - { ${say('{{ item | join }}')}, with_nested: [[a, b], [1]] }
            - { ${say('{{ item | join }}')}, with_together: [[a, b], [1]] }
            - { ${say('{{ item | join }}')}, with_cartesian: [[a], [1, 2]] }
            - { ${say('{{ item.key }} {{ item.value }}')}, with_dict: { b: 1, a: 2 } }
            - { ${say('{{ item }}')}, with_flattened: [[a, [b]], c] }
            - { ${say('{{ item | join }}')}, with_list: [[a, b]] }
            - { ${say('{{ item }}')}, with_sequence: start=2 end=6 stride=4 format=n%02d }
            - { ${say('{{ item | basename }}')}, with_fileglob: ["*.conf", "absent/*"] }
            - { ${say('{{ item }}')}, with_file: [one.conf] }
            - { ${say('{{ item }}')}, with_lines: "seq 2" }
            - { ${say('{{ item }}')}, with_random_choice: [same, same] }
            - { ${say('{{ item }}')}, with_inventory_hostnames: [all] }
            - { ${say('{{ item }}')}, with_ini: "port section=a file=one.ini" }
            - ${say("{{ ansible_loop.revindex }} {{ ansible_loop.nextitem | default('end') }} {{ ansible_loop_var }}")}
              loop: [x, y]
              loop_control: { extended: true, label: "{{ item | upper }}", pause: 0.01 }
            - action: raw echo action >>{{ out }}/a
            - local_action: raw echo local {{ inventory_hostname }} >>{{ out }}/a
            - ansible.builtin.raw: echo whole >>{{ out }}/a
            - { ${say('{{ item }}')}, loop: "{{ [] if false else range(2) | list }}" }
            - { command: sleep 5, async: 1, poll: 1, register: late, ignore_errors: true }
            - { ${say('late {{ late is failed }}')} }
      `,
      'files/one.conf': 'content\n',
      'one.ini': '[a]\nport=80\n',
    });
    expect(logOf(ran).slice(0, 2)).toEqual(['ann k1', 'ann k2']);
  });

  test('`meta` brings hosts back and ends batches, and a host may be unreachable', async () => {
    const ran = await expectAsAnsible(
      {
        [ownName()]: `
          - hosts: all
            gather_facts: false
            tasks:
              - { raw: "true", ignore_unreachable: true, register: tried }
              - { ${say('{{ tried is unreachable }}')}, vars: { ansible_connection: local } }
              - { set_fact: { kept: fact, cacheable: true } }
              - { debug: , changed_when: true, notify: forced }
              - meta: clear_facts
              - meta: reset_connection
              - meta: noop
              - { ${say('{{ kept }} {{ ansible_facts.kept is defined }}')}, vars: { ansible_connection: local } }
              - { fail: , when: "inventory_hostname == 'b'" }
              - meta: clear_host_errors
              - { ${say('same play')}, vars: { ansible_connection: local } }
            handlers:
              - { name: forced, ${say('forced')}, vars: { ansible_connection: local } }
          - hosts: all
            gather_facts: false
            serial: 2
            vars: { ansible_connection: local }
            tasks:
              - { ${say('next play')} }
              - { meta: end_batch, when: "'a' in ansible_play_batch" }
              - { ${say('whole batch')} }
        `,
        'hosts.ini': `a\nb\nc ${UNREACHABLE}\n`,
      },
      ['--force-handlers'],
    );
    expect(logOf(ran, 'c')).toContain('whole batch');
  });

  test.each([
    [['--tags', 'untagged'], 'plain always'],
    [['--tags', 'tagged', '--skip-tags', 'always'], 'of-role inner include imported'],
    [['--tags', 'never,role'], 'of-role always never'],
    [['--tags', 'outer'], 'always'],
    [['--tags', 'outer,inner,book'], 'always inner imported'],
  ])('tags: %j', async (args, ran) => {
    const ours = await expectAsAnsible(
      {
        'site.yml': `
          - hosts: all
            gather_facts: false
            roles: [{ role: web, tags: role }]
            tasks:
              - { ${say('plain')} }
              - { ${say('always')}, tags: always }
              - { ${say('never')}, tags: never }
              - { include_tasks: inner.yml, tags: outer }
          - { import_playbook: sub/more.yml, tags: book, vars: { word: imported } }
        `,
        'inner.yml': `- { ${say('inner')}, tags: "inner, other" }\n- { ${say('include')}, tags: [own] }`,
        'sub/more.yml': `- { hosts: all, gather_facts: false, tasks: [{ ${say('{{ word }}')} }] }`,
        'roles/web/tasks/main.yml': `- { ${say('of-role')} }`,
      },
      args,
    );
    expect(logOf(ours).join(' ')).toBe(ran);
  });

  test('a check, a limit, and the variables that tell of the flags', async () => {
    const ran = await expectAsAnsible(
      {
        'site.yml': `
          - hosts: all
            gather_facts: false
            vars_prompt: [{ name: given, default: never }, { name: usual, default: 8 }, { name: sure, default: false }]
            tasks:
              - { copy: { content: a, dest: "{{ out }}/planned" }, register: planned }
              - { command: "true", register: command }
              - shell: echo {{ [planned is changed, command is skipped, given, usual, sure, ansible_check_mode, ansible_diff_mode, ansible_limit, ansible_forks, ansible_skip_tags, ansible_play_hosts, ansible_verbosity, ansible_user, ansible_connection] | string | quote }} >>{{ out }}/a
                check_mode: false
              - { copy: { content: b, dest: "{{ out }}/real", mode: "0600" }, check_mode: false, diff: false }
        `,
        'hosts.ini': 'a\n[far]\nb\n',
      },
      ['-CD', '-l', 'all:!far', '-f', '3', '--skip-tags', 'x', '-e', 'given=extra', '-u', 'root', '-c', 'local'],
    );
    expect(Object.keys(ran.left)).toEqual(['a', 'real']);
  });
});

test('a bundle holds the roles of a collection and of `roles_path`, which it finds by a computed name too', async () => {
  const site = playbook({
    'site.yml': `
      - hosts: all
        gather_facts: false
        collections: [acme.shop]
        roles: [acme.shop.web, db]
        tasks:
          - include_role: { name: "own_{{ kind }}" }
    `,
    'ansible.cfg': '[defaults]\nroles_path = ../shelf\ncollections_path = ../collected\n',
    '../collected/ansible_collections/acme/shop/roles/web/meta/main.yml': 'dependencies: [base]',
    '../collected/ansible_collections/acme/shop/roles/web/tasks/main.yml': `- { ${say("{{ lookup('file', 'word') }}")} }`,
    '../collected/ansible_collections/acme/shop/roles/web/files/word': 'web',
    '../collected/ansible_collections/acme/shop/roles/base/tasks/main.yml': `- { ${say('base')} }`,
    '../collected/ansible_collections/acme/shop/roles/db/tasks/main.yml': `- { ${say('db')} }`,
    '../shelf/own_cache/tasks/main.yml': `- { ${say('{{ role_name }}')} }`,
  });
  const ran = await site.withScc(['-e', 'kind=cache'], { target: 'node', cwd: site.away });
  expect(logOf(ran), ran.stderr).toEqual(['base', 'web', 'db', 'own_cache']);
});

test('`clear_host_errors` says that a host which was unreachable still misses the rest of the play', async () => {
  const site = playbook({
    'site.yml': '- { hosts: all, gather_facts: false, tasks: [ping: , meta: clear_host_errors] }',
    'hosts.ini': `a\nb ${UNREACHABLE}\n`,
  });
  expect((await site.withScc()).stderr).toContain('warning: b was unreachable and misses the rest of this play');
});

test('a role that is missing cannot be ignored, and a test that an inventory writes as a filter is called that', async () => {
  const site = playbook({
    'site.yml': `
      - hosts: all
        gather_facts: false
        ignore_errors: true
        tasks:
          - debug: { var: old }
          - include_role: { name: "{{ kind }}" }
          - { ${say('never')} }
    `,
    'hosts.ini': 'a kind=absent old="{{ {} | changed }}"\n',
  });
  const { code, stderr, left } = await site.withScc();
  expect([code, left]).toEqual([1, {}]);
  expect(stderr).toContain('`changed` is a test, and Ansible itself has dropped');
});

test('at a terminal, `vars_prompt` and `pause` ask once for all hosts, and a private answer is not shown', async () => {
  const site = playbook({
    'site.yml': `
      - hosts: all
        gather_facts: false
        vars_prompt:
          - { name: release, prompt: Which release, private: false, default: latest }
          - { name: phrase, prompt: The phrase, confirm: true, unsafe: true }
        tasks:
          - { pause: { prompt: Go on }, register: paused }
          - debug: { var: phrase }
          - { ${say('{{ release }} {{ phrase | quote }} {{ paused.user_input }}')} }
    `,
    'hosts.ini': 'a\nb\n',
  });
  const command = [...(await site.command('interpret')), '-i', 'hosts.ini', '-e', `out=${site.scratch}`];
  const terminal = inTerminal(command, { cwd: site.dir });
  await terminal.answer('Which release', '\r');
  await terminal.answer('The phrase', '{{lantern}}\r');
  await terminal.answer('phrase', '{{lantern}}\r');
  await terminal.answer('Go on', 'yes\r');
  const { code, shown } = await terminal.done;
  expect(code, shown).toBe(0);
  expect(shown).not.toContain('lantern');
  expect(logOf({ left: site.left() }, 'b')).toEqual(['latest {{lantern}} yes']);
});

test.skipIf(!hasAnsible)("a PATH in `environment` that lacks the system's programs holds back no module", async () => {
  const { left } = await expectAsAnsible({
    'site.yml': `
- hosts: all
  gather_facts: false
  tasks:
    - copy: { content: "old\\nkept\\n", dest: "{{ out }}/rules", mode: "0644" }
    - environment: { PATH: /nowhere, WORD: given }
      block:
        - lineinfile: { path: "{{ out }}/rules", regexp: ^old, state: absent }
        - lineinfile: { path: "{{ out }}/rules", line: new }
        - { stat: { path: "{{ out }}/rules" }, register: found }
        - { command: /bin/echo $WORD $PATH, register: said }
        - { shell: echo $PATH, register: coded }
        - { command: ls, register: lacking, ignore_errors: true }
        - { script: tell.sh, register: told }
        - copy:
            content: "{{ found.stat.size }} {{ said.stdout }} {{ coded.stdout }} {{ lacking.rc }} {{ told.stdout | trim }}"
            dest: "{{ out }}/seen"
            mode: "0644"
`,
    'files/tell.sh': '#!/bin/sh\necho "$PATH"\n',
  });
  expect(left.rules.text).toBe('kept\nnew\n');
  expect(left.seen.text).toBe('9 given /nowhere /nowhere 2 /nowhere');
});
