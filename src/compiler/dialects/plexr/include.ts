import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { ScalarNode } from '../../../files/documents/node.ts';
import { Fields } from '../kit/fields.ts';
import type { DraftTable } from '../kit/native.ts';
import { translateSteps } from './lists.ts';
import { environmentOf, PLAN_KEYS, type PlanPlace } from './place.ts';

/** The steps of another plan, in place. It shares its variables with this one. */
export async function include(file: ScalarNode, place: PlanPlace): Promise<DraftTable> {
  const { plan, files } = place;
  const { context, refusals } = plan;
  const path = context.files.pathOf(file);
  const name = basename(file.text).replace(/[^\w-]/g, '\\$&');
  const isWritten = plan.commands.some((command) =>
    new RegExp(`(>|\\btee |-o |\\b(cp|mv) .* )\\s*["']?(\\S*/)?${name}(?![\\w.-])`).test(command),
  );
  if (file.text.includes('{{'))
    refusals.refuse(
      '`include` of a path that is worked out during the run',
      'write one step for each file, each with a `condition`',
      file.span,
    );
  else if (isWritten || (!existsSync(path) && plan.commands.some((command) => command.includes(basename(file.text)))))
    refusals.refuse(
      '`include` of a file that is generated during the run',
      'a plan is compiled before it runs: repeat a step over the discovered items with `for_each`',
      file.span,
    );
  else if (files.includes(path)) plan.error(`${file.text} includes itself`, 'remove one of the includes', file.span);
  else {
    const document = await context.parse(path, file);
    const fields =
      document?.kind === 'table' ? new Fields(document, 'a Plexr plan', PLAN_KEYS, context.diagnostics) : undefined;
    plan.declare(fields?.entries('vars') ?? []);
    const env = fields && environmentOf(fields, place);
    const nodes = document?.kind === 'list' ? document.items : (fields?.items('steps') ?? []);
    const steps = await translateSteps(nodes, { ...place, files: [...files, path] });
    return { steps: env?.size ? [{ env, steps }] : steps };
  }
  return { steps: [] };
}
