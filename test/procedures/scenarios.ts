import fc from 'fast-check';

/** Text that a table of steps, a shell or JSON could get wrong. */
const LABELS = ['plain', "it's 100%0A", 'a "b" \\n $(c) `d`', 'tab\there é 😀', 'outline 1', 'bell\u0007'];
export const NAMES = ['build', 'roll-out', 'roll_out', '1.0'];
export const TAGS = ['db', 'web', 'two words'];

const SEQUENCES = ['first', 'second', 'third'];
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 }).chain(rarely);
const rarely = (value) => fc.constantFrom(value, undefined);

/** Steps that may call the sequences in `callable`. All of them read and set `seen`, so that they require one another. */
function stepList(callable, depth) {
  const some = (step) => fc.array(step, { minLength: 1, maxLength: 3 });
  const inner = depth > 0 && some(stepWith(callable, depth - 1));
  return some(stepWith(callable, depth, inner));
}

function stepWith(callable, depth, inner = depth > 0 && stepList(callable, depth - 1)) {
  const bodies = [
    fc.constant({ print: '{seen}' }),
    fc.constant({ set: { seen: '{seen}+' } }),
    fc.constant({ set: { seen: 'anew' }, when: 'flag' }),
    fc.constant({
      parallel: [
        { name: 'b', needs: ['a'], print: '{seen}' },
        { name: 'a', print: 'a' },
      ],
      max_parallel: 1,
    }),
    ...callable.flatMap((call) => [fc.constant(call), fc.constant(call)]),
    ...(inner ? [inner.map((steps) => ({ steps }))] : []),
  ];
  const handlers = inner
    ? [
        fc.constant({}),
        fc.constant({}),
        inner.map((steps) => ({ when: 'flag', else: steps })),
        inner.map((steps) => ({ 'on-fail': steps })),
        inner.map((steps) => ({ finally: steps })),
        inner.map((steps) => ({ retry: { attempts: 2, on_retry: steps } })),
      ]
    : [fc.constant({})];
  const options = fc.record({
    name: sometimes(fc.constantFrom(...NAMES)),
    description: sometimes(fc.constantFrom(...LABELS)),
    tags: sometimes(fc.subarray(TAGS, { minLength: 1 })),
  });
  return fc.tuple(fc.oneof(...bodies), fc.oneof(...handlers), options).map((parts) => Object.assign({}, ...parts));
}

/** A scenario, as JSON, whose sequences are used many times, inside one another and in handlers. */
export const scenario = fc.tuple(...SEQUENCES.map(() => fc.boolean())).chain((areTables) => {
  const calls = SEQUENCES.map((sequence, index) => ({
    sequence,
    ...(areTables[index] && { with: { start: '{seen}' } }),
  }));
  const definition = (index) =>
    stepList(calls.slice(0, index), 1).map((steps) =>
      areTables[index]
        ? { inputs: { start: { default: 'x' } }, steps: [{ set: { seen: '{start}' } }, ...steps] }
        : steps,
    );
  return fc
    .tuple(stepList(calls, 1), stepList([], 0), ...SEQUENCES.map((_, index) => definition(index)))
    .map(([steps, last, ...sequences]) =>
      JSON.stringify({
        variables: { required: { flag: { type: 'boolean', default: false } } },
        sequences: Object.fromEntries(SEQUENCES.map((name, index) => [name, sequences[index]])),
        steps: [{ set: { seen: 'start' } }, ...calls, ...steps, calls[2]],
        finally: last.map(({ name, tags }) => ({ name, tags, print: 'last' })),
      }),
    );
});
