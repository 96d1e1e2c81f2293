import { tableAt } from '../../../../files/documents/build.ts';
import { textIn } from '../../go-template/document.ts';
import type { DraftTable } from '../../kit/native.ts';
import { refuseAt } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { envOf } from '../context/values.ts';
import { argumentsOf } from './arguments.ts';

export function envVar(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const args = argumentsOf(step, 'env_var', ['vars', 'name', 'names', 'pattern', 'patterns', 'file', 'files']);
  const operation = fields.required('do');
  const globs = (): DraftTable[string] => {
    const names = (['vars', 'name', 'names', 'pattern', 'patterns'] as const).flatMap((key) => args.scalars(key));
    return names.length > 0 ? names : true;
  };
  const files = (): DraftTable[string] =>
    [...args.scalars('file'), ...args.scalars('files')].map((file) => textIn(file, scopeOf(place)));
  const operations = new Map<string, () => DraftTable>([
    ['set', () => ({ set: envOf(tableAt(args.get('vars')), place) })],
    ['save', () => ({ save: args.scalar('name') ?? 'default' })],
    ['load', () => ({ restore: args.scalar('name') ?? 'default' })],
    ['clear', () => ({ clear: globs() })],
    ['unset', () => ({ clear: globs() })],
    ['load_env_file', () => ({ load: files() })],
  ]);
  const environ = operation && operations.get(operation.text)?.();
  if (operation && !environ)
    refuseAt(
      place,
      `env_var operation \`${operation.text}\``,
      `use one of ${[...operations.keys()].join(', ')}`,
      operation.span,
    );
  return { draft: environ ? { environ } : { steps: [] } };
}
