import type { Node } from '../../../files/documents/node.ts';
import { malformed } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { Fields } from '../kit/fields.ts';
import { type DraftTable, template } from '../kit/native.ts';
import { placeholder } from '../kit/template.ts';

/** The folder is private, since the recipe may hold a password. */
const SUBMIT = [
  'folder=$(mktemp -d)',
  `trap 'rm -rf "$folder"' EXIT`,
  'cat > "$folder/recipe.yaml"',
  'coordinator batch submit "$folder/recipe.yaml"',
].join('\n');

export function targetNames(targets: Node[], diagnostics: Diagnostics): string[] {
  const names: string[] = [];
  for (const node of targets) {
    const target = new Fields(node, 'a target', ['name', 'filter', 'tags'], diagnostics);
    const name = target.required('name');
    if (!name) continue;
    if (names.includes(name.text))
      diagnostics.report(malformed(`two targets are called \`${name.text}\``, 'rename one'), name.span);
    names.push(name.text);
  }
  return names;
}

/** Only the coordinator knows its ports, and only a recipe can define a target for it. JSON is YAML. */
export const submitting = (recipe: DraftTable): DraftTable => ({
  variables: { submitted_recipe: recipe },
  local: template(SUBMIT),
  stdin: template(placeholder('submitted_recipe', 'json')),
});
