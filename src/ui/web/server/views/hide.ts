import { harmless } from '../../../../compiler/diagnostics/excerpt.ts';
import { hideSecrets } from '../../../../compiler/diagnostics/secrets.ts';
import { SHORTEST_SOUGHT, secretScalars } from '../../../../compiler/resolve/show/secrets.ts';
import type { ScenarioNode } from '../../../../compiler/schema/nodes.ts';
import type { TableNode } from '../../../../files/documents/node.ts';
import type { Program } from '../../../../program/index.ts';
import { showText } from '../../../../values/show.ts';

export type Hide = (text: string) => string;

export const tableOf = (document: ScenarioNode): TableNode => document as unknown as TableNode;

/** Stars out the secrets that the scenario holds, or that look like one, and keeps the length of the text. */
export function hiderFor(document: ScenarioNode | undefined): Hide {
  const secrets = [...(document ? secretScalars(tableOf(document)) : [])]
    .flatMap(({ text }) => text.split('\n'))
    .filter(({ length }) => length >= SHORTEST_SOUGHT)
    .sort((a, b) => b.length - a.length);
  return (text) => {
    const starred = secrets.reduce((shown, secret) => shown.replaceAll(secret, '*'.repeat(secret.length)), text);
    return harmless(starred.split('\n').map(hideSecrets).join('\n'));
  };
}

/** Puts back the holes that the compiler lifted out of defined variables. */
export const unlifted = (text: string, { variables }: Program): string =>
  text.replace(/\{([^{}\s]+#[^{}\s]*)\}/g, (whole, name: string) => {
    const lifted = variables.find((binding) => binding.name === name);
    return lifted ? showText(lifted.value) : whole;
  });
