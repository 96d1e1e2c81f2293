import type { ScalarNode } from '../../../files/documents/node.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { type DraftTable, template } from './native.ts';

/** A step that fails, for a tool that runs all before the step whose file is missing. */
export function failingForMissingFile(path: ScalarNode, diagnostics: Diagnostics): DraftTable {
  const help = 'check the path; the file is read when compiling, so no earlier step can make it';
  diagnostics.report(differs(`there is no file ${path.text}, so this step will fail`, help), path.span);
  return { assert: { that: false, message: template(`there was no file ${path.text} when this was compiled`) } };
}
