import { defineMessage } from '../../../values/message.ts';

const USE_NODE = 'build with `--target node`';

export const needsNode = defineMessage('E701', 'Something that the shell target cannot do', (feature: string) => ({
  message: `the shell target cannot do this: ${feature}`,
  help: USE_NODE,
}));

export const parsedAtRunTime = defineMessage(
  'E702',
  'YAML or TOML that a shell bundle would have to parse while it runs',
  (format: string) => ({
    message: `the shell target cannot parse ${format} at run time`,
    help: `have the command print JSON, pick the value out with \`extract\`, or ${USE_NODE}`,
  }),
);

export const fraction = defineMessage('E703', 'Arithmetic with fractions in a shell bundle', (what: string) => ({
  message: `the shell target has no fractions, and \`${what}\` may be one`,
  help: `keep to whole numbers, dividing as in \`Math.floor(a / b)\`, or ${USE_NODE}`,
}));

export const untranslatableRegex = defineMessage(
  'E704',
  'A regex that would mean something else in a shell bundle',
  (cause: string) => ({
    message: `the shell target cannot run a regex with ${cause}`,
    help: `write the pattern without it, or ${USE_NODE}`,
  }),
);
