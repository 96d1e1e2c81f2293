import type { Provider, Span } from '../../program/index.ts';
import type { ScenarioNode } from '../schema/nodes.ts';
import { lowerCommand } from './actions/command.ts';
import { rejectIdle, reportMissing } from './actions/fields.ts';
import { flagOf } from './bindings.ts';
import type { Place } from './context.ts';
import { lowerText, lowerWords } from './values.ts';

type ProviderNode = NonNullable<NonNullable<ScenarioNode['fields']['providers']>['fields'][string]>;

const SLURM_SETTINGS = ['nodes', 'partition', 'time', 'gpus', 'account', 'args', 'job'] as const;

export function lowerProvider(name: string, at: Span, node: ProviderNode, place: Place): Provider | undefined {
  const { type, checkout, checkin, keep } = node.fields;
  const common = { name, keep: flagOf(keep), at };
  if (type?.text === 'slurm') {
    for (const key of ['checkout', 'checkin']) rejectIdle(node, key, 'a provider that is not type = "slurm"', place);
    const settings = SLURM_SETTINGS.flatMap((setting) => {
      const value = node.fields[setting];
      return value
        ? [{ name: setting, value: value.kind === 'list' ? lowerWords(value, place) : lowerText(value, place) }]
        : [];
    });
    return { ...common, type: 'slurm', settings };
  }
  for (const key of SLURM_SETTINGS) rejectIdle(node, key, 'type = "slurm"', place);
  if (!checkout) return reportMissing(name, ['checkout'], node, place);
  return {
    ...common,
    type: 'command',
    checkout: lowerCommand(checkout, place),
    checkin: checkin && lowerCommand(checkin, place),
  };
}
