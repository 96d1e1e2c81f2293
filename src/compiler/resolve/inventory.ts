import { makeScalar, makeTable, setField, tableAt, takeField } from '../../files/documents/build.ts';
import { entriesOf, type Node, scalarsIn, scalarsWithin, type TableNode } from '../../files/documents/node.ts';
import { withoutValue } from '../../inventory/ansible/vault-values.ts';
import { readInventory } from '../../inventory/index.ts';
import { mergeHostsKeepingTags } from '../../inventory/merge.ts';
import { type DeferredPiece, type Inventory, isDeferred } from '../../inventory/types.ts';
import { Vault } from '../../vault/vault.ts';
import { unknownKey } from '../diagnostics/catalogue/shape.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { checkShape } from '../schema/shape.ts';
import { refuseDuplicateNames } from './names.ts';
import { factsOf } from './scenario-facts.ts';

/** Puts the hosts of `inventory` under `hosts`. What `-i` has `given` replaces it, so that staging never adds to production. */
export async function addInventories(
  document: TableNode,
  { folder, cwd, given, vault = new Vault() }: { folder: string; cwd: string; given: string[]; vault?: Vault },
  diagnostics: Diagnostics,
): Promise<Inventory> {
  const inventory = await readInventory({
    paths: given.length > 0 ? [] : scalarsIn(document.fields.inventory),
    given,
    // Nobody is asked for the password of the scenario's own inventory, which may not need what is encrypted.
    vault: given.length > 0 || vault.hasPassword ? vault : undefined,
    folder,
    cwd,
    scenario: factsOf(document),
    checkNative: (file) => checkAgainstSchema(file, diagnostics),
  });
  for (const { file, shownAs, text } of inventory.documents) diagnostics.addSource(file, shownAs, text);
  for (const { code, message, help, at, notes } of inventory.faults)
    diagnostics.report({ code, message, help }, at, notes);
  for (const node of vault.hasOpened ? scalarsWithin(inventory.hosts) : [])
    if (node.isFromVault) diagnostics.reword(node.span, (message) => withoutValue(message, node));

  const namedAt = document.keys.get('inventory') ?? document.span;
  const hosts = withTemplatesIn(inventory.hosts);
  const own = tableAt(document, 'hosts') ?? makeTable(namedAt);
  setField(document, 'hosts', mergeHostsKeepingTags(hosts, own), document.keys.get('hosts') ?? namedAt);
  return inventory;
}

function checkAgainstSchema(file: TableNode, diagnostics: Diagnostics): boolean {
  const strays = entriesOf(file).filter(({ key }) => key !== 'hosts' && !key.startsWith('x-'));
  for (const { key, keySpan } of strays) {
    diagnostics.report(
      unknownKey(key, 'an inventory', 'it holds only `hosts`; the rest goes in the scenario'),
      keySpan,
    );
    takeField(file, key);
  }
  checkShape(file, diagnostics);
  refuseDuplicateNames(file, diagnostics);
  return strays.length === 0 && !file.damaged;
}

/** The value with each reference to the scenario or the environment written as a scenario would write it. */
function withTemplates(node: Node): Node {
  if (node.kind === 'list') return { ...node, items: node.items.map(withTemplates) };
  if (node.kind === 'table') return withTemplatesIn(node);
  if (!isDeferred(node)) return node;
  return { ...makeScalar(node.pieces.map(templateText).join(''), node.span), isFromVault: node.isFromVault };
}

function withTemplatesIn(table: TableNode): TableNode {
  for (const { key, node } of entriesOf(table)) table.fields[key] = withTemplates(node);
  return table;
}

function templateText(piece: DeferredPiece): string {
  if (typeof piece !== 'string')
    return 'variable' in piece ? `\${{ ${piece.variable} }}` : `{env:${piece.environment}}`;
  // Characters that a template would read, or that change the placeholder after them, go in as string literals.
  return piece.replace(/[{}\\]|[$%@^]$/g, (character) => `\${{ "\\x${character.charCodeAt(0).toString(16)}" }}`);
}
