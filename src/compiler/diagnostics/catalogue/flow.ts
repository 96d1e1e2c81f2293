import { defineMessage } from '../../../values/message.ts';
import { BARRIERS, type Barrier, type Cause, LOCAL_BUILTINS, listed, remedy, stepPath } from './flow-wording.ts';

export const unknownName = defineMessage(
  'E500',
  'A name is not declared',
  (name: string, isHole: boolean, near?: string) => ({
    message: `there is no variable \`${name}\``,
    help: `${near ? `did you mean \`${near}\`?` : 'declare it under `variables`, or set it in an earlier step'}${isHole ? escapeHelp(name) : near ? '' : `; as text it needs quotes: "${name}"`}`,
  }),
);

export const outOfScope = defineMessage('E501', 'A variable is out of scope', (name: string, barrier: Barrier) => ({
  message: `\`${name}\` has no value here: ${BARRIERS[barrier].variable}`,
  help: BARRIERS[barrier].help,
}));

export const alwaysUnset = defineMessage('W502', 'A fallback is always taken', (name: string, barrier: Barrier) => ({
  message: `\`${name}\` never has a value here: ${BARRIERS[barrier].variable}`,
  help: BARRIERS[barrier].help,
}));

export const unboundBuiltin = defineMessage(
  'E503',
  'A built-in name is used where it has no meaning',
  (name: keyof typeof LOCAL_BUILTINS, isHole: boolean) => ({
    message: `there is no \`${name}\` here`,
    help: `\`${name}\` exists only ${LOCAL_BUILTINS[name]}${isHole ? escapeHelp(name) : ''}`,
  }),
);

export const valueCycle = defineMessage('E504', 'A value depends on itself', (chain: string[]) => ({
  message: `\`${chain[0]}\` depends on itself: ${arrows(chain)}`,
  help: 'give one of these a value that does not use the others',
}));

export const maybeUnset = defineMessage('E510', 'A variable may be unset', (name: string, cause?: Cause) => ({
  message: `\`${name}\` may not be set here`,
  help: `${remedy(cause)}give a fallback, as in \`\${{ ${name} ?? "none" }}\`, or test \`${name} !== undefined\` first`,
}));

export const optionalInput = defineMessage('E511', 'An optional input may be missing', (name: string) => ({
  message: `\`${name}\` is optional, so it may have no value here`,
  help: `give it a \`default\`, write \`{optional:${name}}\` or \`\${{ ${name} ?? … }}\`, or test \`${name} !== undefined\` first`,
}));

export const race = defineMessage('E512', 'Parallel branches set the same variable', (name: string) => ({
  message: `two branches that run side by side both set \`${name}\`, so either value may win`,
  help: 'give each a name of its own, or order them with `needs`',
}));

export const unknownStep = defineMessage('E513', 'No step has this name', (name: string, near?: string) => ({
  message: `there is no step named \`${name}\``,
  help: near ? `did you mean \`${near}\`?` : 'only a step with a `name` can be read through `steps`',
}));

export const stepOutOfReach = defineMessage('E514', 'A step is out of scope', (name: string, barrier: Barrier) => ({
  message: `\`${stepPath(name)}\` cannot be read here: ${BARRIERS[barrier].step}`,
  help: BARRIERS[barrier].help,
}));

export const maybeNotRun = defineMessage(
  'E515',
  'A step may not have run',
  (name: string, field: string, cause?: Cause) => {
    const [step, isOutput] = [stepPath(name), field.startsWith('outputs.')];
    const test = `${step}.status ${isOutput ? '=== "ok"' : '!== "skipped"'}`;
    return {
      message: `\`${step}.${field}\` may not be set here: the step may not have ${isOutput ? 'succeeded' : 'run'}`,
      help: `${cause === 'branch' ? remedy(cause) : ''}give a fallback with \`??\`, or test \`${test}\` first`,
    };
  },
);

export const stepsAsAWhole = defineMessage('E516', '`steps` is used without the name of a step', () => ({
  message: '`steps` can only be read one step at a time',
  help: 'name the step and a field, as in `steps.build.status`',
}));

export const errorAfterSuccess = defineMessage('E517', '`error` is read where nothing may have failed', () => ({
  message: 'there may be no `error` here, since `finally` also runs after a success',
  help: 'move this to `on-fail`, or write `error?.message ?? "none"`',
}));

export const neverChanged = defineMessage(
  'W518',
  '`changed` is read of a step that never reports a change',
  (name: string) => ({
    message: `\`${stepPath(name)}.changed\` is always false: that step never reports a change`,
    help: 'give a command `changed_when`, `creates`, `removes` or `unless`',
  }),
);

export const noHostMatches = defineMessage(
  'E520',
  'A host selector matches nothing',
  (pattern: string, near: string | undefined, labels: string[]) => {
    const known =
      labels.length > 0
        ? `the tags and hosts are ${listed(labels)}`
        : 'declare hosts under `hosts`, or name an `inventory`';
    return { message: `no host or tag matches \`${pattern}\``, help: near ? `did you mean \`${near}\`?` : known };
  },
);

export const badSelectorRegex = defineMessage(
  'E521',
  'A host selector is not a valid regular expression',
  (pattern: string, reason: string) => ({
    message: `\`${pattern}\` is not a valid regular expression: ${reason}`,
    help: 'without the slashes it is a glob, such as `web*`',
  }),
);

export const emptySelection = defineMessage('E522', 'A host selector leaves no host', () => ({
  message: 'this selects no host',
  help: 'name at least one host that no `!` pattern excludes',
}));

export const notOneDelegate = defineMessage('E519', '`delegate` does not name exactly one host', (count: number) => ({
  message: `\`delegate\` needs one host, and this selects ${count || 'none'}`,
  help: count > 1 ? 'to act on each of them, loop over `inventory(…)` and delegate to `${{ item.name }}`' : undefined,
}));

export const notCheckedOut = defineMessage(
  'E523',
  "A provider's hosts are used before their checkout",
  (provider: string) => ({
    message: `\`${provider}\` has no hosts yet`,
    help: `put a \`checkout\` of \`${provider}\` before this step`,
  }),
);

export const hostLacksVariable = defineMessage(
  'E524',
  'A selected host lacks a variable',
  (name: string, hosts: string[]) => ({
    message: `${hosts.length === 1 ? 'host' : 'hosts'} ${listed(hosts)} ${hosts.length === 1 ? 'has' : 'have'} no variable \`${name}\``,
    help: 'add it to the `variables` of each, give it a default under `variables.defined`, or select fewer hosts',
  }),
);

export const noHost = defineMessage('E525', 'A remote step has no host', (example: string) => ({
  message: 'this step runs on a host, but does not say which',
  help: `add \`hosts = "${example}"\` to it or to a step around it, or declare a default host as \`server\``,
}));

export const factsOutsideSteps = defineMessage('E529', '`facts` is read before any step', () => ({
  message: '`facts` cannot be read here, since this value is worked out apart from any step on a host',
  help: 'put it in the `variables` of a step; the steps inside that one see them too',
}));

export const onlyLocal = defineMessage('W526', 'A scenario has remote steps and no host', () => ({
  message: 'this step runs on a host, but the scenario has none, so it can only run with --local',
  help: 'declare a `server`, or `hosts`',
}));

export const entryNeedsHost = defineMessage(
  'W527',
  'A public sequence works only inside a step with hosts',
  (name: string) => ({
    message: `this needs a host, so \`${name}\` fails when it is run as an entry point`,
    help: 'set `private = true` on the sequence, or give its steps `hosts`',
  }),
);

export const jumpCycle = defineMessage('E528', 'Jump hosts form a circle', (chain: string[]) => ({
  message: `\`${chain[0]}\` can only be reached through itself: ${arrows(chain)}`,
  help: 'remove `jump` from the host that is reached directly',
}));

export const secretInSudoArguments = defineMessage('E530', "A secret would reach sudo's log", (name?: string) => ({
  message: `${name ? `\`${name}\`` : 'this'} is secret, and sudo writes these arguments to its log`,
  help: 'give it to the program through `stdin`, or write the command as one string, which keeps values out of the log',
}));

export const secretWithoutMode = defineMessage('W531', 'A secret is written to a file with no mode', () => ({
  message: 'this writes a secret with no `mode`, so every account may be able to read a new file',
  help: 'add mode: "0600", or "0640" with an `owner` whose group needs it',
}));

export const secretPartInSudoArguments = defineMessage(
  'W532',
  "A secret part of a value would reach sudo's log",
  () => ({
    message: 'an argument holds a secret part of a list or table, and sudo writes these arguments to its log',
    help: 'give it to the program through `stdin`, or write the command as one string, which keeps values out of the log',
  }),
);

export const unusedName = defineMessage('W540', 'A variable is never used', (name: string, kind: string) => ({
  message: `the ${kind} \`${name}\` is never used`,
  help: `remove it, or use it as \`{${name}}\``,
}));

const LOST_WHEN: Record<string, [when: string, help: string] | undefined> = {
  iteration: ['its iteration ends', 'give the loop a `name`, and read `steps.NAME.results` after it'],
  host: ['the step leaves its host', 'give the step with `hosts` a `name`, and read `steps.NAME.results` after it'],
};

export const lostSet = defineMessage('W541', 'A value that is set and then lost', (name: string, inside: string) => {
  const [when, help] = LOST_WHEN[inside] ?? ['its sequence ends', 'give it back with `returns`, and `capture` that'];
  return { message: `this value of \`${name}\` is lost when ${when}: the \`${name}\` outside does not change`, help };
});

const arrows = (chain: string[]): string =>
  (chain.length > 12 ? [...chain.slice(0, 6), '…', ...chain.slice(-3)] : chain).join(' -> ');

const escapeHelp = (name: string): string => `\nif \`{${name}}\` is meant as plain text, write \`\\{${name}}\``;
