import { defineMessage } from '../../../values/message.ts';

const MISSING_HELP = {
  script: 'correct the path; it is relative to the file that names it',
  upload: 'correct the path, or write `embed = false` to read it where the scenario runs',
  packages: 'correct the path, or fetch the packages with `scc vendor`',
};

export const missingSource = defineMessage(
  'E601',
  'A source that does not exist, and that no earlier step could make',
  (problem: string, kind: keyof typeof MISSING_HELP) => ({ message: problem, help: MISSING_HELP[kind] }),
);

export const staleSource = defineMessage(
  'E602',
  'A source that exists, and that an earlier step might make',
  (path: string) => ({
    message: `${path} exists now, but an earlier step might make it again, so this copy could be stale`,
    help: 'write `embed = false` to send what the run makes, or `embed = true` to send the copy that is here now',
  }),
);

export const unknownEmbed = defineMessage(
  'E603',
  'A file to embed whose path is not known when building',
  (cause: string) => ({
    message: `this cannot be embedded, because its path depends on ${cause}`,
    help: 'write the path out, give an input `choices`, or name the possible files with a glob in the top-level `embed`',
  }),
);

export const nothingToEmbed = defineMessage('E604', 'A file to embed that does not exist', (problem: string) => ({
  message: problem,
  help: 'a file to embed must exist when the bundle is built: correct the path, or make the file first',
}));

export const unusableSource = defineMessage(
  'E605',
  'A source that cannot be read, or that could be either of two files',
  (problem: string, help?: string) => ({ message: problem, help }),
);

export const sourceIsOutput = defineMessage('E606', 'A source that the build would overwrite', (path: string) => ({
  message: `${path} is a source, and the build would write over it`,
  help: 'give the bundle another name with -o',
}));

export const secretLeftOut = defineMessage(
  'W610',
  'A secret that is left out of the bundle',
  (what: string, supply: string) => ({
    message: `${what} is written in the scenario, so it is left out of the bundle`,
    help: `when you run the bundle, ${supply}; or build with --embed-secrets`,
  }),
);

export const secretRemains = defineMessage('W611', 'A secret that is also written in a step', (what: string) => ({
  message: `this step holds the same text as ${what}, and the bundle holds this step`,
  help: 'make it an input with `secret = true`, and use that in both places',
}));

export const vaultSettingInBundle = defineMessage('E171', 'A connection setting from a Vault, in a bundle', () => ({
  message: 'this connection setting is from a Vault, and a bundle would hold it in the clear',
  help: 'move it out of the Vault, or declare a `site` and give the bundle its inventory with -i',
}));
