import type { CheckoutAction } from '../../program/index.ts';
import { findProvider, leasesOf } from '../providers/leases.ts';
import type { Prepare } from './context.ts';

export const prepare: Prepare<CheckoutAction> = (action, context) => {
  const { run } = context.frame;
  const provider = findProvider(run, action.provider);
  const given = Object.fromEntries((action.with ?? []).map(({ name, value }) => [name, context.value(value)]));
  const keep = action.keep ?? provider.keep ?? false;
  return {
    detail: provider.name,
    async perform() {
      const lease = leasesOf(run).open(provider.name, keep);
      if (provider.type === 'slurm') {
        const { allocate } = await import('../providers/slurm/allocation.ts');
        await allocate(provider.settings, given, lease, context);
      } else {
        const { checkOut } = await import('../providers/command.ts');
        await checkOut(provider, given, lease, context);
      }
      const hosts = lease.names;
      context.log('info', `${provider.name} gave ${hosts.join(', ')}`);
      return { changed: true, fields: { hosts } };
    },
  };
};
