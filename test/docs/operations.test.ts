import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OPERATIONS } from '../../src/operations/all.ts';
import { describeCondition } from '../../src/operations/definition.ts';
import { ROOT } from '../support/project.ts';

const GENERATED = '<!-- The rest is made from src/operations by `npx vitest run test/docs -u`. -->\n';

function fieldRow([name, { type, choices, required, onlyWith, help, keys }]) {
  const takes = choices?.map((choice) => `\`${choice}\``).join(', ') ?? (keys ? 'table' : type);
  const condition = onlyWith && `${required ? 'Required' : 'Only'} with ${describeCondition(onlyWith)}.`;
  return `| \`${name}\` | ${takes} | ${[help, condition ?? (required && 'Required.')].filter(Boolean).join(' ')} |\n`;
}

function section([name, { summary, details = [], fields, result }]) {
  const resultRows = Object.entries(result).map(([field, { type, help }]) => `| \`${field}\` | ${type} | ${help} |\n`);
  return [
    `## ${name}\n`,
    `${summary}\n`,
    `| Field | Takes | Meaning |\n|---|---|---|\n${Object.entries(fields).map(fieldRow).join('')}`,
    ...details.map((paragraph) => `${paragraph}\n`),
    ...(resultRows.length > 0 ? [`| In \`steps.NAME\` | Type | Meaning |\n|---|---|---|\n${resultRows.join('')}`] : []),
  ];
}

test('docs/operations.md describes every operation as its folder does', async () => {
  const [introduction] = readFileSync(join(ROOT, 'docs/operations.md'), 'utf8').split(GENERATED);
  const page = [introduction + GENERATED, ...Object.entries(OPERATIONS).flatMap(section)].join('\n');
  await expect(page).toMatchFileSnapshot('../../docs/operations.md');
});
