import { defineMessage } from '../../../values/message.ts';

export const importCycle = defineMessage('E124', 'Files import each other', (chain: string[]) => ({
  message: `a file imports itself: ${chain.join(' -> ')}`,
  help: 'move what they share to a file that both import',
}));

export const badImportName = defineMessage('E125', 'A bad name for an import', (name: string) => ({
  message: `\`${name}\` cannot be the name of an import`,
  help: 'start with a letter, and use letters and digits with a single - or _ between them',
}));

export const foreignImport = defineMessage('E128', "Another tool's file is imported", (file: string, tool: string) => ({
  message: `${file} is a file of ${tool}, and only scc's own files can be imported`,
  help: 'import what `scc convert` makes of it',
}));

export const importOfScenario = defineMessage('E129', 'The scenario or its parent is imported', (file: string) => ({
  message: `${file} is the scenario or one of its parents, so it cannot be imported too`,
  help: 'move the tasks and sequences to a file of their own',
}));

export const keyRefusedInImport = defineMessage(
  'E135',
  'A key that an imported file cannot have',
  (key: string, help: string) => ({
    message: `an imported file cannot have \`${key}\``,
    help,
  }),
);

export const replacedTwice = defineMessage('E136', 'Two files replace the same imported name', (name: string) => ({
  message: `\`${name}\` of an imported file is replaced twice`,
  help: 'a file that is imported twice is still one file: replace it once, in the scenario',
}));

export const keyNotImported = defineMessage('W126', 'A key of an imported file has no effect', (key: string) => ({
  message: `\`${key}\` has no effect where this file is imported`,
  help: 'only variables, tasks, sequences and `embed` are imported; move it to the scenario, or remove it',
}));

export const variableOfImporter = defineMessage(
  'E127',
  "An imported file reads the scenario's variable",
  (name: string) => ({
    message: `\`${name}\` is not declared in this file, which cannot see the variables of the files around it`,
    help: "declare it here, or pass it in through a sequence's `inputs` or the calling step's `variables`",
  }),
);

export const setsVariableOfImporter = defineMessage(
  'W137',
  "An imported file sets the scenario's variable",
  (name: string) => ({
    message: `\`${name}\` is not declared in this file, so this replaces the variable of a file around it`,
    help: 'declare it at the top of this file, or rename it',
  }),
);
