import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../esbuild.mjs';

const CELL = { width: 8.4, height: 19 };
const MARGIN = 14;
const BACKGROUND = '#14171f';
const INK = '#d9dee8';
const COLOURS = { 31: '#ff7b72', 32: '#56d364', 33: '#e3b341', 34: '#79b8ff', 35: '#d2a8ff', 36: '#56d4dd' };
const STYLES = {
  1: { bold: true },
  2: { dim: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  27: { inverse: false },
  39: { colour: undefined },
};
// biome-ignore lint/suspicious/noControlCharactersInRegex: the codes that set a style
const STYLE_CODES = /\x1b\[([\d;]*)m/;

/** Writes docs/pictures/NAME.svg from a terminal's lines, whose characters are each one cell wide. */
export function writePicture(name, description, lines, columns) {
  let style = {};
  const shapes = lines.flatMap((line, row) => {
    let column = 0;
    return line.split(STYLE_CODES).flatMap((piece, index) => {
      if (index % 2 === 1) {
        for (const code of piece.split(';').map(Number))
          style = code === 0 ? {} : { ...style, ...(STYLES[code] ?? (COLOURS[code] && { colour: COLOURS[code] })) };
        return [];
      }
      column += [...piece].length;
      return shapesOf(piece, column - [...piece].length, row, style);
    });
  });
  const [width, height] = [columns * CELL.width, lines.length * CELL.height].map((size) =>
    Math.ceil(size + 2 * MARGIN),
  );
  const font = 'font-family="ui-monospace,Menlo,Consolas,\'DejaVu Sans Mono\',monospace" font-size="14"';
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font} role="img">`,
    `<title>${escaped(description)}</title>`,
    `<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>`,
    ...shapes,
    '</svg>\n',
  ];
  mkdirSync(join(ROOT, 'docs/pictures'), { recursive: true });
  writeFileSync(join(ROOT, `docs/pictures/${name}.svg`), svg.join('\n'));
}

/** Each stretch of text is placed by itself, so that columns line up in any font. */
function shapesOf(text, column, row, { colour = INK, bold, dim, inverse }) {
  const top = MARGIN + row * CELL.height;
  const left = (offset) => (MARGIN + (column + offset) * CELL.width).toFixed(1);
  const span = (characters) => ([...characters].length * CELL.width).toFixed(1);
  const paint = `fill="${inverse ? BACKGROUND : colour}"${dim ? ' opacity=".55"' : ''}`;
  const ground = `<rect x="${left(0)}" y="${top}" width="${span(text)}" height="${CELL.height}" fill="${colour}"/>`;
  const stretches = [...text.matchAll(/─+|[!-~]+(?: [!-~]+)*|\S/g)].map(({ 0: stretch, index }) =>
    stretch.startsWith('─')
      ? `<rect x="${left(index)}" y="${top + 9}" width="${span(stretch)}" height="1" ${paint}/>`
      : `<text x="${left(index)}" y="${top + 14}" textLength="${span(stretch)}" ${paint}${bold ? ' font-weight="bold"' : ''}>${escaped(stretch)}</text>`,
  );
  return [...(inverse && text ? [ground] : []), ...stretches];
}

const escaped = (text) => text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
