import type { Procedure, StoredProgram, StoredSequence } from '../../../../program/procedures.ts';
import { printPart } from '../../node/print.ts';
import { shareProcedures } from '../../procedures/share.ts';
import type { Code } from '../expressions/code.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { procedureFunction } from './procedure-name.ts';
import { emitSourceChecks } from './sources.ts';
import { emitInputs, emitSequence } from './step.ts';

/**
 * Finds the uses of sequences that can call the same functions. Shell code depends on the types of values, which may
 * differ from one use to the next, so each use is written out on trial. That also reports what a shell cannot do in it.
 */
export const shareForShell = (script: ScenarioPart): StoredProgram =>
  shareProcedures(script.program, (body) => printPart(body) + script.draft((code) => emitProcedure(body, code)));

export function defineProcedure({ name, body }: Procedure, script: ScenarioPart): void {
  script.define(procedureFunction(name), `The sequence ${body.sequence}.`, (code) => emitProcedure(body, code));
}

/** The function takes the name of a part, and what the ids of its steps start with in this call. */
function emitProcedure(body: StoredSequence, code: Code): void {
  code.line('local _in_call="${2-}"');
  code.part('call | enter', () => {
    // An entry point has taken its inputs from the command line by then.
    if (body.action === 'sequence' && body.inputs.length > 0)
      code.block('if [ "$1" = call ]; then', () => emitInputs(body.inputs, code), 'fi');
    emitSequence(body, code);
  });
  code.part('sources', () => emitSourceChecks(body, code));
}
