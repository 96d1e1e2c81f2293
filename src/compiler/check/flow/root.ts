import type { Expr, Span } from '../../../runtime/program/index.ts';
import { allExpressions } from '../../../runtime/program/walk.ts';
import { valueCycle } from '../../diagnostics/catalogue/flow.ts';
import { readAll } from './expressions/read.ts';
import { envNameOf, keyOf } from './expressions/site.ts';
import { type Declared, declare, inputContent, readBinding } from './names/bind.ts';
import { UNTYPED } from './names/origins.ts';
import type { Content } from './names/scope.ts';
import { inDependencyOrder } from './order.ts';
import { type Place, spanOf } from './place.ts';

/** An input, a defined variable, an entry of the file's `env`, or the login name. */
interface Definition {
  name: string;
  at?: Span;
  value?: Expr;
  as?: Declared;
  check(): Content | undefined;
}

/** Declares the file's own values, which may refer to each other in any order. */
export function declareRoot(root: Place): void {
  const { program, diagnostics } = root.analysis;
  const definitions = definitionsOf(root);
  const inCycle = new Set<Definition>();
  const ordered = inDependencyOrder(
    definitions.values(),
    (user) => usedBy(user, definitions),
    (members) => {
      if (members.some((member) => inCycle.has(member))) return;
      for (const member of members) inCycle.add(member);
      const [first, ...rest] = members;
      const notes = rest.slice(0, 5).map((member, index) => ({
        message: `\`${member.name}\` uses \`${(rest[index + 1] ?? first).name}\``,
        at: spanOf(member, root),
      }));
      const chain = [...members, first].map(({ name }) => name).filter((name) => !name.includes('#'));
      diagnostics.report(valueCycle(chain), spanOf(first, root), notes);
    },
  );
  // Any member of a cycle may be read before its own turn.
  if (inCycle.size > 0) for (const one of ordered) if (one.as) declare(one, { origins: [UNTYPED] }, root, one.as);
  for (const definition of ordered) {
    const content = definition.check();
    if (content && definition.as && !inCycle.has(definition)) declare(definition, content, root, definition.as);
  }
  readAll(root, program.envFiles, program.embed, program.lock, program.providers);
}

function definitionsOf(root: Place): Map<string, Definition> {
  const { inputs, variables, env, credentials, server, hosts } = root.analysis.program;
  const passwords = [credentials, server, ...hosts].flatMap((one) => [
    one?.password,
    one?.passphrase,
    one?.sudoPassword,
  ]);
  const secretNames = new Set(passwords.map((value) => value?.kind === 'variable' && value.name));
  const mark = (name: string, content: Content): Content =>
    secretNames.has(name) ? { ...content, secret: true } : content;
  const username = server?.username ?? credentials.username;
  const all: Definition[] = [
    { name: 'username', at: username?.at, value: username, check: () => undefined },
    ...inputs.map((input): Definition => {
      const { name, at } = input;
      return { name, at, value: input.default, as: 'input', check: () => mark(name, inputContent(input, root)) };
    }),
    ...variables.map(
      (binding): Definition => ({
        ...binding,
        as: 'variable',
        check: () => mark(binding.name, readBinding(binding, root)),
      }),
    ),
    ...env.map((binding) => ({ ...binding, name: `env.${binding.name}`, check: () => readBinding(binding, root) })),
  ];
  return new Map(all.map((definition) => [definition.name, definition]));
}

function usedBy(user: Definition, definitions: Map<string, Definition>): Definition[] {
  return allExpressions(user.value ?? {}).flatMap((expr) => {
    if (expr.kind === 'variable') return definitions.get(expr.name) ?? [];
    const ofEnv =
      expr.kind === 'member' &&
      expr.object.kind === 'variable' &&
      expr.object.name === 'env' &&
      !definitions.has('env');
    const used = definitions.get(`env.${(ofEnv ? keyOf(expr) : envNameOf(expr)) ?? ''}`);
    // `PATH = "{env:PATH}:/opt/bin"` reads the value from outside.
    return used && used !== user ? used : [];
  });
}
