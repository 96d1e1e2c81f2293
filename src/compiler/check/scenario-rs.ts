import { tableAt } from '../../files/documents/build.ts';
import { entriesOf, type Node } from '../../files/documents/node.ts';
import type { Program } from '../../program/index.ts';
import { isRequired } from '../../program/input.ts';
import { runsAsRoot } from '../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { variablesRead } from '../program-queries.ts';

/** For a scenario that was plainly written for scenario-rs, and is read as a native one. */
export function adjustToScenarioRs(program: Program, document: Node, diagnostics: Diagnostics): void {
  // That program needs no value for an input that nothing reads. In a native file, such an input may be a confirmation.
  const read = new Set(variablesRead(program));
  for (const input of program.inputs)
    if (isRequired(input) && !read.has(input.name)) Object.assign(input, { optional: true, isExcused: true });

  const [firstCommand] = entriesOf(tableAt(document, 'tasks', 'remote_sudo'));
  const saysSudo = ['credentials', 'server'].some((section) => tableAt(document, section)?.keys.has('sudo'));
  if (firstCommand && !saysSudo) diagnostics.report(runsAsRoot(), firstCommand.keySpan);
}
