import type { Binding, Credentials, Input, Program } from '../../../program/index.ts';
import { siteVariables, takesInventory } from '../../../program/site.ts';
import { stepsIn } from '../../../program/walk.ts';
import { allHosts } from '../../program-queries.ts';

interface ProgramDeclarations {
  variables: Binding[][];
  env: Binding[];
  inputs: Input[];
  /** Those inputs that a calling step or an inventory gives, and not the operator. */
  calledInputs: Input[];
}

/** Everything in a program that gives a name a value. */
export function declarationsOf(program: Program): ProgramDeclarations {
  const steps = stepsIn(...program.entries);
  const bodies = [...program.entries, ...steps].map(({ body }) => body);
  const calls = bodies.filter((body) => body.action === 'sequence');
  const ofSite = takesInventory(program) ? siteVariables(program) : [];

  return {
    variables: [
      ...[program, ...allHosts(program), ...calls, ...steps].map(({ variables = [] }) => variables),
      ...calls.map((call) => call.with),
      ...bodies.map((body) => (body.action === 'set' ? body.variables : [])),
    ],
    env: [
      ...[program, ...calls, ...steps].flatMap(({ env = [] }) => env),
      ...bodies.flatMap((body) => (body.action === 'environ' && body.set) || []),
    ],
    calledInputs: [...ofSite, ...steps.flatMap(({ body }) => (body.action === 'sequence' ? body.inputs : []))],
    inputs: [
      ...ofSite,
      ...[program, ...calls].flatMap(({ inputs }) => inputs),
      ...bodies.flatMap((body) => (body.action === 'prompt' ? [body.input] : [])),
    ],
  };
}

export const loginsOf = (program: Program): (Credentials & { name?: string })[] => [
  program.credentials,
  ...allHosts(program),
];
