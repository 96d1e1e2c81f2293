import { createHash } from 'node:crypto';
import type { RunTimeFile } from '../compiler/payload/collect.ts';
import type { LeftOut } from '../compiler/payload/secrets/strip.ts';
import { allHosts } from '../compiler/program-queries.ts';
import { tasksOf } from '../playbook/all-tasks.ts';
import type { Expr, Input, Program, SiteGroup } from '../program/index.ts';
import { isRequired } from '../program/input.ts';
import type { Playbook } from '../program/playbook.ts';
import type { Product } from '../program/product.ts';
import { takesInventory } from '../program/site.ts';
import { inputsOf, isAction, stepsIn } from '../program/walk.ts';
import type { Contents } from '../runtime/bundle/contents.ts';
import { showCommand, showText } from '../values/show.ts';
import { runsAs } from './runs-as.ts';

export const MANIFEST_VERSION = 1;

export interface Licence {
  name: string;
  version: string;
  licence: string;
}

/** The Node in an executable. */
export interface CarriedNode {
  version: string;
  /** As `process.arch` names it. */
  arch: string;
  /** Of the binary that the build was given. */
  sha256: string;
}

/** What a bundle says of itself. */
export interface Manifest extends Contents, ProgramSummary {
  version: typeof MANIFEST_VERSION;
  compiler: string;
  target: string;
  node?: CarriedNode;
  /** Built with --embed-secrets. */
  holdsSecrets: boolean;
  secretsLeftOut: LeftOut[];
  readAtRunTime: RunTimeFile[];
  licences: Licence[];
}

/** The part of a manifest that follows from the program, and so can be checked against it. */
interface ProgramSummary {
  name: string;
  description?: string;
  product?: Product;
  environment?: string;
  programSha256: string;
  actions: number;
  /** For a playbook it is all of them, since an inventory or -b may let any task become root. */
  actionsAsRoot: number;
  isPlaybook?: true;
  entries: { name?: string; description?: string; inputs: InputSummary[] }[];
  hosts: { name: string; address: string; port?: string; username?: string; tags: string[] }[];
  /** The groups that an inventory must have, if the bundle takes one. */
  site?: GroupSummary[];
  inputs: InputSummary[];
}

type GroupSummary = Omit<SiteGroup, 'variables' | 'at'> & { variables: InputSummary[] };

export interface InputSummary {
  name: string;
  type: string;
  required: boolean;
  secret?: boolean;
  default?: string;
  /** It runs where the bundle does, to print the value. */
  command?: string;
  choices?: string[];
  description?: string;
}

const shown = (expr: Expr | undefined): string | undefined => expr && showText(expr);

export function summarize(program: Program, moduleText: string): ProgramSummary {
  const { name, description, product, environment, credentials } = program;
  const actions = stepsIn(...program.entries)
    .map(({ body }) => body)
    .filter(isAction);
  return {
    name,
    description,
    product,
    environment,
    programSha256: createHash('sha256').update(moduleText).digest('hex'),
    actions: actions.length,
    actionsAsRoot: actions.filter((action) => runsAs(action) === 'root').length,
    ...(program.playbook && summarizePlaybook(program.playbook)),
    entries: program.entries.map((entry) => ({
      name: entry.name,
      description: entry.description,
      inputs: inputsOf(entry).map(summarizeInput),
    })),
    hosts: allHosts(program).map((host) => ({
      name: host.name,
      address: shown(host.host) ?? host.name,
      port: shown(host.port),
      username: shown(host.username ?? credentials.username),
      tags: host.tags,
    })),
    site: takesInventory(program) ? program.site?.groups.map(summarizeGroup) : undefined,
    inputs: program.inputs.map(summarizeInput),
  };
}

function summarizePlaybook(playbook: Playbook): Pick<ProgramSummary, 'actions' | 'actionsAsRoot' | 'isPlaybook'> {
  const { length } = tasksOf(playbook);
  return { actions: length, actionsAsRoot: length, isPlaybook: true };
}

const summarizeGroup = ({ name, description, min, max, variables }: SiteGroup): GroupSummary => ({
  name,
  description,
  min,
  max,
  variables: variables.map(summarizeInput),
});

const summarizeInput = (input: Input): InputSummary => ({
  name: input.written,
  type: input.type,
  required: isRequired(input),
  secret: input.secret,
  default: input.secret ? undefined : shown(input.default),
  command: input.command && showCommand(input.command),
  choices: input.secret ? undefined : input.choices,
  description: input.description ?? input.label,
});
