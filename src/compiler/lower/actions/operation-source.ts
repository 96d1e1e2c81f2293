import { itemsOf, type ScalarNode } from '../../../files/documents/node.ts';
import type { Operation } from '../../../operations/definition.ts';
import type { OperationAction } from '../../../program/index.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { nonEmpty, type TableOf } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerLocalPath } from '../paths.ts';
import { lowerText } from '../values.ts';
import { rejectIdle } from './fields.ts';

/** Nothing, unless the step names local files. */
export function lowerLocalSource(
  fields: Operation['fields'],
  node: TableOf<ScalarNode>,
  place: Place,
): Pick<OperationAction, 'source' | 'exclude' | 'embed'> {
  const field = Object.keys(fields).find((name) => fields[name]?.type === 'source');
  if (field === undefined) return {};
  const { [field]: written, remote, exclude, embed } = node.fields;
  // What a bundle carries is settled when it is built.
  if (remote && typeof remote.value !== 'boolean')
    place.lowering.report(messages.badValue('`remote` must be written out', 'write true or false'), remote.span);
  if (!written || remote?.value === true) {
    for (const option of ['exclude', 'embed']) rejectIdle(node, option, `a local \`${field}\``, place);
    return {};
  }
  return {
    source: { ...lowerLocalPath(written, place), field },
    exclude: nonEmpty(itemsOf(exclude).map((pattern) => lowerText(pattern, place))),
    embed: embed && embed.value === true,
  };
}
