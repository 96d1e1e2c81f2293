import { entriesOf, itemsOf } from '../../files/documents/node.ts';
import type { Program } from '../../program/index.ts';
import { expressionsIn } from '../../program/walk.ts';
import { toDuration } from '../../values/convert.ts';
import type { ExpectedExpression, FlowOptions } from '../check/contracts.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { ScenarioNode } from '../schema/nodes.ts';
import { nonEmpty } from './bindings.ts';
import { filePlace, Lowering, type LowerOptions } from './context.ts';
import { lowerInputs } from './declared-inputs.ts';
import { lowerDefined } from './defined.ts';
import { lowerEntries, lowerUnreached } from './entries.ts';
import { lowerEnv, lowerEnvFiles } from './env.ts';
import { lowerCredentials, lowerHost } from './hosts.ts';
import { dropUnreadImports } from './imported-names.ts';
import { withGivenDefault } from './inputs.ts';
import { lowerLocalPath } from './paths.ts';
import { lowerProduct } from './product.ts';
import { lowerProvider } from './providers.ts';
import { lowerRequirements } from './requirements.ts';
import { lowerHistory } from './rollback.ts';
import { lowerSite } from './site.ts';
import { lowerOption, lowerText } from './values.ts';

interface Lowered extends FlowOptions {
  program: Program;
  sites: ExpectedExpression[];
  /** It is past the limit on steps or on groups, which has been reported. */
  isTooLarge: boolean;
}

/** Turns a checked and merged document into a Program: templates parsed, tasks and sequences expanded. */
export function lower(document: ScenarioNode, options: LowerOptions, diagnostics: Diagnostics): Lowered {
  const lowering = new Lowering(document, options, diagnostics);
  const file = filePlace(lowering);
  const { fields } = document;
  const defined = lowerDefined(file);
  const lock = fields.lock?.kind === 'table' ? fields.lock.fields : { name: fields.lock };
  const program: Program = {
    name: fields.name?.text ?? options.name,
    description: fields.description?.text,
    environment: options.environment,
    inputs: lowerInputs(fields.variables?.fields.required, file).map((input) => withGivenDefault(input, file)),
    variables: defined,
    env: lowerEnv(fields.env, file),
    envFiles: lowerEnvFiles(fields.env_files, file),
    secretEnv: lowering.secretEnv,
    embed: itemsOf(fields.embed).map((glob) => lowerLocalPath(glob, file)),
    credentials: lowerCredentials(fields.credentials?.fields ?? {}, file),
    server: fields.server && lowerHost('server', fields.server.span, fields.server, file),
    hosts: entriesOf(fields.hosts).map(({ key, keySpan, node }) => lowerHost(key, keySpan, node, file)),
    inventory: options.emptyGroups && { emptyGroups: nonEmpty(options.emptyGroups) },
    providers: entriesOf(fields.providers).flatMap(
      ({ key, keySpan, node }) => lowerProvider(key, keySpan, node, file) ?? [],
    ),
    lock: lock.name && { name: lowerText(lock.name, file), wait: lowerOption(lock.wait, file, 'wait', toDuration) },
    history: lowerHistory(document, file),
    entries: lowerEntries(lowering),
  };
  const site = lowerSite(program.name, file);
  // Hosts beside a site have been refused.
  if (site) Object.assign(program, { site, hosts: [] });
  const product = lowerProduct(document, defined, file);
  if (product) program.product = product;
  const requires = lowerRequirements(file);
  if (requires.length > 0) program.requires = requires;
  for (const provider of program.providers)
    if (provider.type === 'command') provider.spliced = nonEmpty([...lowering.splicedOnHosts]);
  const unreached = lowerUnreached(lowering);
  program.variables.push(...lowering.lifted.values());
  if (!options.keepsUnreadImports) dropUnreadImports(program, unreached, lowering);
  const sites = expressionsIn([program, unreached]).map((expr) => ({
    expr,
    expected: lowering.expectations.get(expr) ?? 'any',
  }));
  const { refused, spliced, unspliced, isTooLarge } = lowering;
  return { program, sites, unreached, refused, spliced, unspliced, incomplete: options.incomplete, isTooLarge };
}
