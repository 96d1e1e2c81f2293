import { expandProcedures } from '../../../program/expand-procedures.ts';
import type { Program } from '../../../program/index.ts';
import { type StepHolder, type StoredProgram, storedStepsIn } from '../../../program/procedures.ts';
import { UsageError } from '../../../values/errors.ts';
import { LIMITS } from '../../limits.ts';

/** Expands a program that anyone may have edited. Its calls are counted first, since a few lines can stand for billions. */
export function expandUntrusted(stored: StoredProgram): Program {
  const procedures = new Map(stored.procedures?.map((procedure) => [procedure.name, procedure]));
  const sizes = new Map<string, number>();

  const sizeOfProcedure = (name: string, callers: string[]): number => {
    const procedure = procedures.get(name);
    if (!procedure) throw new UsageError(`its program calls the procedure ${name}, which it does not hold`);
    if (callers.includes(name)) throw new UsageError(`its procedure ${name} calls itself`);
    if (callers.length > LIMITS.sequenceDepth)
      throw new UsageError(`its procedures call one another more than ${LIMITS.sequenceDepth} levels deep`);
    const size = sizes.get(name) ?? sizeOf(procedure, [...callers, name]);
    sizes.set(name, size);
    return size;
  };
  const sizeOf = (holder: StepHolder, callers: string[]): number => {
    const steps = storedStepsIn(holder);
    const called = [holder, ...steps].map(({ body }) =>
      body.action === 'procedure' ? sizeOfProcedure(body.procedure, callers) : 0,
    );
    return steps.length + sum(called);
  };

  if (stored.procedures) {
    const expanded = sum(stored.entries.map((entry) => sizeOf(entry, [])));
    // An honest program can pass the limit by the steps that it spells out, since the compiler stops only at a call.
    const written = sum([...stored.entries, ...procedures.values()].map((holder) => storedStepsIn(holder).length));
    if (expanded > LIMITS.steps + written)
      throw new UsageError(`its procedures expand to more than ${LIMITS.steps} steps`);
  }
  return expandProcedures(stored);
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);
