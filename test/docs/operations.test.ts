import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OPERATIONS } from '../../src/operations/all.ts';
import { describeCondition } from '../../src/operations/definition.ts';
import { ROOT } from '../support/project.ts';

const GENERATED = '<!-- The rest is made from src/operations by `npx vitest run test/docs -u`. -->\n';

/** A field that goes with all but a few states names those few, which is shorter than naming the rest. */
function conditionOf({ required, onlyWith }, fields) {
  if (!onlyWith) return required && 'Required.';
  const { choices } = fields[onlyWith.field];
  if (!choices || !onlyWith.values.includes(''))
    return `${required ? 'Required' : 'Only'} with ${describeCondition(onlyWith)}.`;
  const others = describeCondition({
    ...onlyWith,
    values: choices.filter((choice) => !onlyWith.values.includes(choice)),
  });
  return required ? `Required, but not allowed with ${others}.` : `Not with ${others}.`;
}

function fieldRow([name, field], fields) {
  const { type, choices, help, keys } = field;
  const takes = choices?.map((choice) => `\`${choice}\``).join(', ') ?? (keys ? 'table' : type);
  return `| \`${name}\` | ${takes} | ${[help, conditionOf(field, fields)].filter(Boolean).join(' ')} |\n`;
}

function section([name, { summary, details = [], fields, result }]) {
  const fieldRows = Object.entries(fields).map((entry) => fieldRow(entry, fields));
  const resultRows = Object.entries(result).map(([field, { type, help }]) => `| \`${field}\` | ${type} | ${help} |\n`);
  return [
    `## ${name}\n`,
    `${summary}\n`,
    `| Field | Takes | Meaning |\n|---|---|---|\n${fieldRows.join('')}`,
    ...details.map((paragraph) => `${paragraph}\n`),
    ...(resultRows.length > 0 ? [`| In \`steps.NAME\` | Type | Meaning |\n|---|---|---|\n${resultRows.join('')}`] : []),
  ];
}

test('docs/operations.md describes every operation as its folder does', async () => {
  const [introduction] = readFileSync(join(ROOT, 'docs/operations.md'), 'utf8').split(GENERATED);
  const page = [introduction + GENERATED, ...Object.entries(OPERATIONS).flatMap(section)].join('\n');
  await expect(page).toMatchFileSnapshot('../../docs/operations.md');
});
