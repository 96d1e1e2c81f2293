const HEADINGS = ['Work', 'Measured', 'Baseline', 'Median (range)', 'Bar', 'Aim', 'Verdict'];

/** As Markdown, with its columns lined up. */
export function tableOf(results) {
  const rows = [HEADINGS, ...results.map(cellsOf)];
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((cells) => cells[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('\n');
}

function cellsOf({ row, scc, baseline, score, holds }) {
  if (!score) return [row.work, '', '', '', '', '', 'FAILED'];
  const amount = (value) => `${Math.round(value)} ${row.unit}`;
  const figure = (value) => (baseline ? `${value.toFixed(2)}×` : String(Math.round(value)));
  const verdict = holds ? `meets the ${score.median <= row.aim ? 'aim' : 'bar'}` : 'MISSES THE BAR';
  return [
    row.work,
    amount(scc),
    baseline ? `${amount(baseline)}, ${row.against}` : '',
    `${figure(score.median)} (${figure(score.least)} to ${figure(score.most)})`,
    ...[row.bar, row.aim].map((limit) => (limit === undefined ? '' : figure(limit))),
    row.bar === undefined ? '' : verdict,
  ];
}
