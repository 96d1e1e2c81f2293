import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MODULES } from '../../src/playbook/modules/index.ts';
import { FREE_FORM } from '../../src/playbook/modules/options.ts';
import { LOOKUPS } from '../../src/playbook/templating/lookups/index.ts';
import { ROOT } from '../support/project.ts';

const START = '<!-- Made from src/playbook by `npx vitest run test/docs -u`. -->\n';
const END = '<!-- The end of what is made. -->\n';

const listed = (names) => names.map((name) => `\`${name}\``).join(', ');

function row([name, { collection, options, lacks = {}, isFreeForm, takesAnyOption, differs = '' }]) {
  const names = Object.keys(options).filter((option) => option !== FREE_FORM);
  const taken = [isFreeForm && 'free text', takesAnyOption && 'any name', listed(names.sort())].filter(Boolean);
  const cells = [
    `\`${name}\`${collection ? ` (${collection})` : ''}`,
    taken.join(', '),
    listed(Object.keys(lacks).sort()),
    differs,
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`;
}

test('docs/from-ansible.md lists the modules and lookups as the code has them', async () => {
  const page = readFileSync(join(ROOT, 'docs/from-ansible.md'), 'utf8');
  const rows = Object.entries(MODULES).sort(([a], [b]) => (a < b ? -1 : 1));
  const made = [
    "Options go by their aliases too. One that is lacking is a fault, unless it is given at Ansible's default.\n",
    `| Module | Options | Lacking | Differs |\n|---|---|---|---|\n${rows.map(row).join('')}`,
    `The lookups, each also as \`with_NAME\`: ${listed(Object.keys(LOOKUPS).sort())}.\n`,
  ];
  const whole = [page.split(START)[0] + START, ...made, END + page.split(END)[1]].join('\n');
  await expect(whole).toMatchFileSnapshot('../../docs/from-ansible.md');
});
