import { idPrefixOf, mapChildren, renumber } from '../../../program/expand-procedures.ts';
import type { Program } from '../../../program/index.ts';
import {
  isSequence,
  type Procedure,
  type ProcedureCall,
  repeatedSequences,
  type StoredBody,
  type StoredEntry,
  type StoredProgram,
  type StoredSequence,
  type StoredStep,
} from '../../../program/procedures.ts';

/**
 * Stores each sequence that is used more than once as a procedure. Every use has been compiled by itself, so two may
 * differ: they get the same procedure only if `codeOf`, the target's own code for them, is the same text.
 */
export function shareProcedures(program: Program, codeOf: (body: StoredSequence) => string): StoredProgram {
  const repeated = repeatedSequences(program);
  if (repeated.size === 0) return program;
  const procedures = new Map<string, Procedure>();

  const procedureFor = (sequence: string, body: StoredSequence): Procedure => {
    const code = codeOf(body);
    const procedure = procedures.get(code) ?? { name: `${procedures.size + 1}-${sequence}`, body };
    procedures.set(code, procedure);
    return procedure;
  };
  const share = <Holder extends StoredStep | StoredEntry>(whole: Holder): Holder => {
    // From the inside out, so that a procedure holds calls and not copies.
    const holder = mapChildren(whole, share);
    const used: StoredBody = holder.body;
    if (!isSequence(used) || !repeated.has(used.sequence)) return holder;
    const { body, outside } = detach(used, idPrefixOf(holder));
    const call: ProcedureCall = {
      action: 'procedure',
      procedure: procedureFor(used.sequence, body).name,
      with: used.action === 'sequence' ? used.with : undefined,
      outside: outside.length > 0 ? outside : undefined,
    };
    return { ...holder, body: call };
  };
  const entries = program.entries.map((entry): StoredEntry => share<StoredEntry>(entry));
  return { ...program, entries, procedures: [...procedures.values()] };
}

/** Takes out of one use all that depends on where it stands: the start of its ids, its `with`, and the ids of steps outside it. */
function detach(used: StoredSequence, prefix: string): { body: StoredSequence; outside: string[][] } {
  const outside: string[][] = [];
  const placeholders = new Map<string, string>();
  const placeholderFor = (ids: string[]): string => {
    const placeholder = placeholders.get(ids.join()) ?? `$${outside.push(ids)}`;
    placeholders.set(ids.join(), placeholder);
    return placeholder;
  };
  const isInside = (id: string): boolean => id.startsWith(prefix);
  const relative = (id: string): string => id.slice(prefix.length);
  // Outside ids that follow one another get one placeholder. A value that any earlier use may have set comes from
  // more steps at each use, and with a placeholder for each of them no two uses would be alike.
  const referencesFor = (ids: string[]): string[] =>
    runsOf(ids, isInside).flatMap((run) => (run.some(isInside) ? run.map(relative) : placeholderFor(run)));
  const body = renumber(used, relative, referencesFor);
  return { body: body.action === 'sequence' ? { ...body, with: [] } : body, outside };
}

/** Cuts a list wherever the answer of `test` changes. */
function runsOf(ids: string[], test: (id: string) => boolean): string[][] {
  const runs: string[][] = [];
  for (const id of ids) {
    const last = runs.at(-1);
    if (last?.[0] !== undefined && test(last[0]) === test(id)) last.push(id);
    else runs.push([id]);
  }
  return runs;
}
