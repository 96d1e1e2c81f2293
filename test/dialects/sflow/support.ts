import { expect } from 'vitest';
import { runDialect } from '../support.ts';

/** With `<< ` and ` >>` for sflow's own braces. */
export const braced = (text) => text.replaceAll('<< ', '${'.concat('{ ')).replaceAll(' >>', ' }}');

export const runWorkflow = (text, args = [], options = {}) =>
  runDialect('node', { 's.yaml': braced(text) }, args, options);

/** The lines of a run that succeeded, without the names of their tasks. */
export function printed({ code, stdout, stderr }) {
  expect(code, stderr).toBe(0);
  return stdout
    .replace(/^\[[^\]]*\] /gm, '')
    .split('\n')
    .slice(0, -1);
}
