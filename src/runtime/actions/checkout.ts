import type { CheckoutAction } from '../../program/index.ts';
import type { Prepare } from '../engine/action-context.ts';
import { checkOut } from '../providers/command.ts';
import { findProvider, leasesOf } from '../providers/leases.ts';
import { allocate } from '../providers/slurm/allocation.ts';

export const prepare: Prepare<CheckoutAction> = (action, context) => {
  const provider = findProvider(context.providers, action.provider);
  const given = Object.fromEntries((action.with ?? []).map(({ name, value }) => [name, context.value(value)]));
  const keep = action.keep ?? provider.keep ?? false;
  return {
    detail: provider.name,
    async perform() {
      const lease = leasesOf(context.providers).open(provider.name, keep);
      if (provider.type === 'slurm') await allocate(provider.settings, given, lease, context);
      else await checkOut(provider, given, lease, context);
      const hosts = lease.names;
      context.log('info', `${provider.name} gave ${hosts.join(', ')}`);
      return { changed: true, fields: { hosts } };
    },
  };
};
