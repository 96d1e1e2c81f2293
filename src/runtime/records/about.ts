import { hostname } from 'node:os';
import type { Entry } from '../../program/index.ts';
import { inputsOf } from '../../program/walk.ts';
import { quoteWord } from '../../values/render-script.ts';
import { toText } from '../../values/text.ts';
import type { Frame } from '../engine/frame.ts';
import { account } from '../hosts/account.ts';

/** What `--history` tells of a run, as lines for the host. The frame holds the entry point's inputs. */
export function describeRun(entry: Entry, { run, scope }: Frame): string {
  const { program, options, masker } = run;
  const inputs = [...program.inputs, ...inputsOf(entry)].flatMap(({ name, written, secret }) => {
    const value = secret ? undefined : scope.get(name);
    return value === undefined || value === null ? [] : `${written}=${quoteWord(masker.mask(toText(value)))}`;
  });
  const facts = {
    by: `${options.env.SUDO_USER ?? options.env.USER ?? account().username}@${hostname()}`,
    product: program.product?.name,
    version: program.product?.version,
    bundle: options.bundleDigest?.() ?? 'none: the scenario was interpreted',
    entry: entry.name,
    inputs: inputs.join(' '),
  };
  return Object.entries(facts)
    .flatMap(([tag, text]) => (text ? `${tag} ${text.replaceAll('\n', '\\n')}` : []))
    .join('\n');
}
