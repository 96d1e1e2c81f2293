import { defineMessage, type Message } from '../../../values/message.ts';
import { nearest } from '../../../values/nearest.ts';

export const inheritanceCycle = defineMessage(
  'E120',
  'Files or environments inherit from each other',
  (key: 'parent' | 'extends', chain: string[]) => ({
    message: `${key === 'parent' ? 'a file' : 'an environment'} inherits from itself: ${chain.join(' -> ')}`,
    help: `remove one \`${key}\` of this chain`,
  }),
);

export const unknownEnvironment = defineMessage('E121', 'An unknown environment', (name: string, known: string[]) => {
  const near = nearest(name, known);
  const listed = known.length > 0 ? `the environments are ${known.join(', ')}` : 'this scenario has no `environments`';
  return { message: `there is no environment \`${name}\``, help: near ? `did you mean \`${near}\`?` : listed };
});

export const duplicateName = defineMessage(
  'E122',
  'A name is declared twice in one file',
  (kind: string, name: string, first: string) => ({
    message: `the ${kind} \`${name}\` is declared twice`,
    help: `rename or remove one of them${name === first ? '' : '; `-` and `_` in a name are the same'}`,
  }),
);

export const faultInEnvironment = defineMessage(
  'W123',
  'An error that only an environment has',
  (environments: string[], { code, message, help }: Message) => ({
    message: `with --env ${environments.join(' or ')} this is error ${code}: ${message}`,
    help,
  }),
);
