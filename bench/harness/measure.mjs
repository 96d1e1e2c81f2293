/**
 * A row is `{ work, against?, unit, bar?, aim?, rounds?, isSlow?, needs?, setUp }`. `setUp(bench)` gives `{ scc,
 * baseline? }`: functions that do the work once, throw unless it was really done, and give a number. With a baseline,
 * `bar` and `aim` are ratios. `needs` names a program without which the row is skipped. `setUp` also gets `atEnd`,
 * which takes a function to call once the row is measured.
 */
export async function measure(row, bench, rounds) {
  const closers = [];
  try {
    return await measureSides(row, await row.setUp(bench, (close) => closers.push(close)), rounds);
  } finally {
    for (const close of closers) await close();
  }
}

async function measureSides(row, sides, rounds) {
  const names = sides.baseline ? ['scc', 'baseline'] : ['scc'];
  const samples = { scc: [], baseline: [] };
  if (sides.baseline && !row.isSlow) for (const name of names) await sides[name]();
  for (let round = 0; round < rounds; round++) {
    // Taking turns to go first spreads a drifting load evenly.
    for (const name of round % 2 ? names.toReversed() : names) samples[name].push(await sides[name]());
  }
  const scores = sides.baseline ? samples.scc.map((value, round) => value / samples.baseline[round]) : samples.scc;
  return {
    row,
    scc: median(samples.scc),
    baseline: sides.baseline && median(samples.baseline),
    score: { median: median(scores), least: Math.min(...scores), most: Math.max(...scores) },
    holds: row.bar === undefined || median(scores) <= row.bar,
  };
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
