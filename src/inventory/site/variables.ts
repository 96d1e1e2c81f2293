import { tableAt } from '../../files/documents/build.ts';
import { FatalFault, FaultList, reportingFatal } from '../../files/documents/faults.ts';
import {
  entriesOf,
  type Node,
  type ScalarNode,
  scalarsWithin,
  type TableEntry,
  type TableNode,
} from '../../files/documents/node.ts';
import type { Binding, Expr, Input, Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import type { SiteDeclaration } from '../../program/site.ts';
import { exprOfValue } from '../../values/constants.ts';
import { convertInput } from '../../values/input.ts';
import { secretsOfInput } from '../../values/secrets/parts.ts';
import { holdsSecret } from '../../values/secrets/secret-name.ts';
import type { Value } from '../../values/value.ts';
import { holdsVaultValue } from '../ansible/vault-values.ts';
import { SHORTEST_SECRET, secretsIn, vaultSecretsIn, writtenParts } from '../secrets.ts';
import type { HostReading } from './connection.ts';
import { brokenContract } from './messages.ts';
import { atLine, type ProcessEnv, valueOfNode } from './values.ts';

export interface VariableReading extends HostReading {
  /** By canonical name, the variables that are made from a secret. */
  madeFromSecrets: Set<string>;
  /** The values of the environment whose names say that they are secret. */
  envSecrets: string[];
  /** Gains each secret that a variable holds. */
  secrets: Expr[];
}

/** The variables that a host's groups declare, each with the inventory's value or its default. */
export function variablesOf(
  host: TableEntry<TableNode>,
  declared: Map<string, SiteDeclaration[]>,
  reading: VariableReading,
): Binding[] {
  const given = new Map(entriesOf(tableAt(host.node, 'variables')).map((entry) => [canonicalName(entry.key), entry]));
  const isSecretName = (name: string): boolean => holdsSecret(name) || reading.madeFromSecrets.has(name);
  const textsIn = (node: Node | undefined): string[] => scalarsWithin(node).map((each) => textOf(each, reading.env));
  const secretTexts = [...declared]
    .filter(
      ([name, declarations]) =>
        isSecretName(name) || declarations.some(({ input }) => input.secret && !input.secretInParts),
    )
    .flatMap(([name]) => textsIn(given.get(name)?.node))
    .filter(({ length }) => length >= SHORTEST_SECRET)
    .concat(reading.envSecrets);
  return [...declared].flatMap(([name, declarations]) => {
    const entry = given.get(name);
    // Jinja or the environment may have put a secret into a variable that is declared as none.
    const holdsOne = textsIn(entry?.node).some((text) => secretTexts.some((secret) => text.includes(secret)));
    const secretName = holdsOne || isSecretName(name) ? name : undefined;
    const isGiven = entry && !(entry.node.kind === 'scalar' && entry.node.value === null);
    const read = (): Binding | undefined =>
      isGiven
        ? givenVariable(entry, declarations, secretName, reading)
        : presetVariable(name, host, declarations, reading);
    return reportingFatal(reading.log, read) ?? [];
  });
}

/** With the environment filled in. Where that fails, the fault is reported when the variable is read. */
const textOf = (node: ScalarNode, env: ProcessEnv): string =>
  String(reportingFatal(new FaultList(), () => valueOfNode(node, '', env, { type: 'string' })) ?? node.text);

/** `secretName` is its name, if it is a secret whatever the site says. */
function givenVariable(
  { key, node, keySpan: at }: TableEntry<Node>,
  declarations: SiteDeclaration[],
  secretName: string | undefined,
  { env, secrets }: VariableReading,
): Binding {
  const fitted = declarations.map(({ input }) => {
    const shape = { ...input, secret: input.secret || secretName !== undefined || holdsVaultValue(node) };
    const value = valueOfNode(node, input.written, env, input);
    return { input, value: atLine(node.span, () => convertInput(shape, value, { called: input.written })) };
  });
  const value = exprOfValue(fitted[0]?.value, node.span);
  const held = [
    ...fitted.flatMap((each) => declaredSecrets(each.input, each.value, node.span)),
    ...secretsIn(value, secretName),
    ...vaultSecretsIn(value, node),
  ];
  secrets.push(...held);
  return { name: canonicalName(key), value, at, ...(held.length > 0 && { secret: true }) };
}

/** However short they are. */
const declaredSecrets = (input: Input, value: Value, at: Span): Expr[] =>
  writtenParts(exprOfValue(secretsOfInput(input, value), at));

/** Nothing if it may be left unset. */
function presetVariable(
  name: string,
  host: TableEntry<TableNode>,
  declarations: SiteDeclaration[],
  { secrets }: VariableReading,
): Binding | undefined {
  const [preset, ...others] = declarations.filter(({ input }) => input.default);
  const rival = others.find(({ input }) => input.defaultSource !== preset?.input.defaultSource);
  const needy = declarations.find(({ input }) => !input.default && !input.optional);
  const refuse = (problem: string, { input, group }: SiteDeclaration): never => {
    const help = `give ${input.written} to the host, or to the whole group ${group}`;
    throw new FatalFault(brokenContract(`${host.key} ${problem}`, help), host.keySpan);
  };
  if (needy) refuse(`has no ${needy.input.written}, which the group ${needy.group} needs`, needy);
  if (preset && rival)
    refuse(
      `needs its own ${rival.input.written}, since the defaults of ${preset.group} and ${rival.group} differ`,
      rival,
    );
  const { default: value, secret, at } = preset?.input ?? {};
  if (value && secret) secrets.push(value);
  return value && { name, value, at, ...(secret && { secret }) };
}
