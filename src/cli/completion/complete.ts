import type { Input } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import type { Flag } from '../../usage/flags.ts';
import { PLAYBOOK_FLAGS } from '../../usage/playbook-flags.ts';
import { firstLine } from '../../values/display.ts';
import { findPlaybook } from '../find-playbook.ts';
import { splitFile } from '../split-file.ts';
import { commandNamed, type Subcommand } from '../subcommand.ts';
import { FROM_FLAG, flagsOf, type Usage } from '../usage.ts';
import { flagNamed, readTyped, splitLine, type Typed } from './line.ts';
import type { ScenarioNames } from './scenario-names.ts';

interface Offer {
  words?: { word: string; about?: string }[];
  /** The shell adds the names of files. */
  files?: boolean;
}

const plain = (words: string[] = []): Offer => ({ words: words.map((word) => ({ word })) });

const after = (start: string, { words = [], files }: Offer): Offer => ({
  words: words.map(({ word, about }) => ({ word: start + word, about })),
  files,
});

/** The answer to a completion script: lines of `current WORD`, `word WORD ABOUT` and `files START`, parted by tabs. */
export async function complete(line: string, commands: Subcommand[]): Promise<string> {
  const [, ...argv] = splitLine(line);
  const current = argv.pop() ?? '';
  const { words = [], files } = await offerFor(argv, current, commands);
  const fitting = words.filter(({ word }) => word.startsWith(current) && !/\p{Cc}/u.test(word));
  const rows = [
    ['current', current],
    ...new Map(fitting.map(({ word, about = '' }) => [word, ['word', word, firstLine(about)]])).values(),
    ...(files ? [['files', current.replace(/^.*=/, '')]] : []),
  ];
  return rows.map((row) => `${row.map((field) => field.replace(/\s/g, ' ')).join('\t')}\n`).join('');
}

async function offerFor([first, ...rest]: string[], current: string, commands: Subcommand[]): Promise<Offer> {
  if (first === undefined && current.startsWith('-')) return plain(['--help', '--version']);
  if (first === undefined || first === 'help')
    return {
      words: commands.flatMap(({ name, alias = name, summary: about }) =>
        [name, alias].map((word) => ({ word, about })),
      ),
    };
  if (first.startsWith('-')) return offerFor(['interpret', first, ...rest], current, commands);
  const command = commandNamed(first, commands);
  if (!command || rest.includes('--')) return { files: true };

  const { usage } = await command.load();
  const playbookFlags = usage.synopsis.startsWith('interpret') ? PLAYBOOK_FLAGS : usage.playbookFlags;
  const flags = playbookFlags && findPlaybook(rest, usage.flags) ? playbookFlags : flagsOf(usage);
  const typed = readTyped(rest, flags);
  if (typed.pending) return valuesOf(typed.pending, typed, current);
  const [, written = '', value = ''] = /^(--[^=]+)=(.*)/s.exec(current) ?? [];
  const attached = flagNamed(written, flags);
  if (attached) return after(`${written}=`, await valuesOf(attached, typed, value));
  if (current.startsWith('-')) return { words: flags.map(({ name, help }) => ({ word: `--${name}`, about: help })) };
  return operands(usage, typed);
}

/** The synopsis says what a command takes. */
async function operands({ synopsis, choices = {} }: Usage, typed: Typed): Promise<Offer> {
  const places: string[] = synopsis.replace(/\[OPTIONS.*/, '').match(/[A-Z]+(\.\.\.)?/g) ?? [];
  if (places.includes('ENTRY')) {
    if (splitFile(typed).words.length > 0) return {};
    const hasFile = typed.words.length > 0 || typed.flags['config-path'] !== undefined;
    return { words: (await names(typed))?.entries, files: !hasFile };
  }
  const place = places[typed.words.length] ?? places.find((each) => each.endsWith('...'));
  return place && choices[place] ? plain(choices[place]) : { files: place !== undefined };
}

async function valuesOf({ name, value = '', choices }: Flag, typed: Typed, current: string): Promise<Offer> {
  if (choices) return plain(choices);
  if (name === 'env') return plain((await names(typed))?.environments);
  if (name === 'var') return assignments((await names(typed))?.inputs ?? [], current);
  if (name === 'from' && !typed.flags.resume) return plain(FROM_FLAG.choices);
  const listed = name === 'from' ? 'steps' : ({ STEPS: 'steps', HOSTS: 'hosts' } as const)[value];
  if (listed) return after(current.replace(/[^,]*$/, ''), plain((await names(typed))?.[listed]));
  return { files: /FILE|DIR|KEY/.test(value) };
}

function assignments(inputs: Input[], current: string): Offer {
  const [, name] = /^([^=]*)=/.exec(current) ?? [];
  if (name === undefined)
    return {
      words: inputs.map(({ written, label, description }) => ({ word: `${written}=`, about: label ?? description })),
    };
  const input = inputs.find((each) => each.name === canonicalName(name));
  if (!input || input.secret) return {};
  const choices = input.type === 'boolean' ? ['true', 'false'] : (input.choices ?? input.items?.choices);
  return after(`${name}=`, choices ? plain(choices) : { files: input.type === 'path' || input.filePicker });
}

/** With no scenario to read, there is only less to offer. */
const names = async (typed: Typed): Promise<ScenarioNames | undefined> =>
  (await import('./scenario-names.ts')).namesIn(typed).catch(() => undefined);
