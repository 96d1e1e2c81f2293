import { builders } from '../../program/builders.ts';
import type { Input, Program, Step } from '../../program/index.ts';
import { barePattern, splitSelector } from '../../program/selector.ts';
import { neededByHosts } from '../../program/undo.ts';
import { NO_INVENTORY } from '../../usage/flags.ts';
import { UsageError } from '../../values/errors.ts';
import { nearest } from '../../values/nearest.ts';
import { selectHostsInTime } from '../../values/regex-time.ts';
import { quoteWord } from '../../values/render-script.ts';
import { isSecretEnv } from '../../values/secrets/names.ts';

interface ExecRequest {
  selector: string;
  /** What follows `--`. */
  words: string[];
  sudo: boolean;
}

/** A program of one step, with the hosts of `source` and what it takes to reach them. */
export function programFor(source: Program, request: ExecRequest): Program {
  const { variables, envFiles, secretEnv, credentials, site, inventory } = source;
  if (site && !site.isFilled) throw new UsageError(NO_INVENTORY.message, NO_INVENTORY.help);
  const needed = neededByHosts(source);
  // The command may well print one, although it is not given it.
  const secrets = source.env.flatMap(({ name, value }) =>
    value.kind === 'literal' && isSecretEnv(name, `${value.value}`, secretEnv) ? [value] : [],
  );
  // `all` does not select the server, which should not keep a scenario with no other host from being used.
  const { server, hosts } =
    source.server && source.hosts.length === 0 ? { server: undefined, hosts: [source.server] } : source;
  const program: Program = {
    name: 'exec',
    inputs: source.inputs.map((input) => needed.inputs.find(({ name }) => name === input.name) ?? unasked(input)),
    ...{ variables, env: needed.env, envFiles, secretEnv, credentials, server, hosts },
    inventory: { ...inventory, secrets: [...(inventory?.secrets ?? []), ...secrets] },
    embed: [],
    providers: [],
    entries: [{ body: { action: 'steps', steps: [stepFor(request)] } }],
  };
  checkSelector(request.selector, program);
  return program;
}

/** It stays, so that the scenario's variable files can be used, and a secret in them is masked. */
function unasked({ name, written, type, items, properties, secret, secretInParts, default: preset }: Input): Input {
  const kept = { name, written, type, items, properties, secret, secretInParts };
  return { ...kept, optional: true, default: secret && preset?.kind === 'literal' ? preset : undefined };
}

/** One word is shell code. Several are a program and its arguments, which keep the quoting that they were typed with. */
function stepFor({ selector, words, sudo }: ExecRequest): Step {
  const code = words.length === 1 ? words.join('') : words.map(quoteWord).join(' ');
  return {
    id: '1',
    label: code,
    at: { file: 'exec', line: 1, column: 1, length: 0 },
    hosts: { selector: builders.literal(selector), maxFailures: builders.literal('100%') },
    body: { action: sudo ? 'remote_sudo' : 'remote', command: { form: 'shell', script: [code] } },
  };
}

/** Before the run, so that a mistake in it is one of usage. */
function checkSelector(selector: string, { hosts: named, server, inventory }: Program): void {
  let selection: ReturnType<typeof selectHostsInTime>;
  try {
    selection = selectHostsInTime(splitSelector(selector), { named, server, emptyGroups: inventory?.emptyGroups });
  } catch (error) {
    throw error instanceof SyntaxError ? new UsageError(`bad host selector: ${error.message}`) : error;
  }
  const [missing] = selection.unmatched;
  if (missing === undefined && selection.hosts.length > 0) return;
  if (missing === undefined) throw new UsageError(`the selector "${selector}" leaves no host`);
  const near = nearest(
    barePattern(missing),
    named.flatMap(({ name, tags }) => [name, ...tags]),
  );
  throw new UsageError(`no host matches "${missing}"`, near && `did you mean "${near}"?`);
}
