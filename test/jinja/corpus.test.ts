import { expect, test } from 'vitest';
import { checkParts } from '../../src/jinja/check.ts';
import { JinjaError } from '../../src/jinja/errors.ts';
import { FILTERS } from '../../src/jinja/filters/index.ts';
import { renderTemplate } from '../../src/jinja/render.ts';
import { TemplateFiles } from '../../src/jinja/template-file.ts';
import { fromNative } from '../../src/jinja/values/native.ts';
import { loadedModules } from '../../src/values/optional-modules.ts';
import * as yaml from '../../src/values/yaml.ts';
import { project, TARGETS } from '../support/project.ts';
import { INCLUDED, REST, SUBSET, VARIABLES } from './corpus.ts';
import { hasAnsible, realResults } from './real.ts';

/** A project with a file for each template, and what real Jinja makes of each. */
function withRealResults(templates, scenario = () => '') {
  const names = templates.map((_, at) => `${at}.j2`);
  const texts = [...templates.map((text, at) => [names[at], text]), ...Object.entries(INCLUDED)];
  const folder = project({
    's.yaml': scenario(names),
    ...Object.fromEntries(texts.map(([name, text]) => [name, Buffer.from(text)])),
  });
  return { folder, real: realResults(folder, names, VARIABLES) };
}

const differences = (templates, ours, real) =>
  templates.flatMap((template, at) => (ours[at] === real[at] ? [] : [{ template, ours: ours[at], real: real[at] }]));

function interpreted(template) {
  const files = new TemplateFiles([['main', template], ...Object.entries(INCLUDED)]);
  const variables = fromNative(VARIABLES);
  try {
    checkParts(files.find('main'));
    return renderTemplate(files, (name) => variables.get(name));
  } catch (error) {
    if (error instanceof JinjaError) return null;
    throw error;
  }
}

test.runIf(hasAnsible)('the interpreter gives what real Jinja gives, and fails where it fails', () => {
  loadedModules.yaml = yaml;
  const templates = [...SUBSET, ...REST];
  const { real } = withRealResults(templates);
  expect(real.filter((text) => text === null).length).toBeLessThan(templates.length / 4);
  expect(differences(templates, templates.map(interpreted), real)).toEqual([]);
});

test.runIf(hasAnsible).each(TARGETS)(
  '%s renders the subset alike, from values that only the run has',
  async (target) => {
    const write = (name) => ({
      write: { template: name, syntax: 'jinja', destination: `${name}.out` },
      allow_failure: true,
    });
    const scenario = (names) => JSON.stringify({ steps: [{ set: VARIABLES }, ...names.map(write)] });
    const { folder, real } = withRealResults(SUBSET, scenario);
    const { code, stderr } = await folder.run(target);
    expect(code, stderr).toBe(0);
    const ours = SUBSET.map((_, at) => (folder.exists(`${at}.j2.out`) ? folder.read(`${at}.j2.out`) : null));
    expect(differences(SUBSET, ours, real)).toEqual([]);
  },
);

test('the corpus uses every filter', () => {
  const corpus = [...SUBSET, ...REST].join('\n');
  expect(FILTERS.names.filter((name) => !new RegExp(`\\| ${name}\\b`).test(corpus))).toEqual([]);
});
