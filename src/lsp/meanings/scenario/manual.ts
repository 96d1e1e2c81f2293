// The compiler has only types for facts and modifiers. What they mean is in the manual, which is installed with it.
import { existsSync, readFileSync } from 'node:fs';
import { packageFile } from '../../../compiler/package.ts';

interface ManualRow {
  forms: string;
  meaning: string;
}

const rowsByPage = new Map<string, ManualRow[]>();

function rowsOf(page: string): ManualRow[] {
  const rows = rowsByPage.get(page) ?? readRows(page);
  rowsByPage.set(page, rows);
  return rows;
}

/** A small image may be installed without its manuals. */
function readRows(page: string): ManualRow[] {
  const path = packageFile(`docs/${page}`);
  const text = existsSync(path) ? readFileSync(path, 'utf8') : '';
  return [...text.matchAll(/^\| (`.+?`) \| (.+?) \|/gm)].map(([, forms = '', meaning = '']) => ({ forms, meaning }));
}

/** The first row of a table that starts with one of these. A row may explain several forms at once, so they are kept. */
function lineOf(page: string, ...starts: string[]): string | undefined {
  const row = rowsOf(page).find(({ forms }) => starts.some((start) => forms.includes(`\`${start}`)));
  return row && `${row.forms}: ${row.meaning.replace(/\.$/, '')}.`;
}

export const lineOfFact = (name: string): string | undefined => lineOf('facts.md', `${name}\``);

/** For a modifier, or a value of the run such as `uuid`. */
export const lineOfHole = (name: string): string | undefined => lineOf('templates.md', `{${name}:`, `{${name}}`);
